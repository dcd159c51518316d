"""Bytes to lines. Only this package knows PDF, encodings or Markdown."""
