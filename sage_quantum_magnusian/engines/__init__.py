"""The fast evaluation of the graph functions, and the choice among its methods."""
