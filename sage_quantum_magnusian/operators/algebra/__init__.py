"""Time-dependent symbols: their arithmetic, its cost, and their form in a ring."""
