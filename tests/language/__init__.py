"""Checks that all text for users can be translated."""
