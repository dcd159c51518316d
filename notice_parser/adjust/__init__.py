"""Applying an event to a book of positions."""
