"""The quick way through a long table of graphs."""
