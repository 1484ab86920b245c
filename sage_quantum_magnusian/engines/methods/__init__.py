"""The methods that evaluate a graph, each of which suits some shape of graph."""
