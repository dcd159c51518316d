"""Records for people and for other systems. Only the command line depends on these."""
