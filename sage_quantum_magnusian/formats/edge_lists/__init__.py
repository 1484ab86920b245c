"""Lists of edges, in columns or in JSON."""
