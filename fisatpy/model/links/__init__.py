"""Where an analysis takes its values from, and how those links are kept right."""
