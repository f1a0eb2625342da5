"""What is known of a species, and finding it by name."""
