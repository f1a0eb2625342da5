"""The program's version, which every result and project file records."""

__version__ = "0.2.0"
