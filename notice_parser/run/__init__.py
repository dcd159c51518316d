"""Runs over many files: finding them, reading them in worker processes, and comparing them."""
