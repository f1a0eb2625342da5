"""A stock's whole assessment: the chain of analyses, what it is told, and what it comes to."""
