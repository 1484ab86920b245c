"""The operator side: star products, the Dyson and Magnus series, and graph integrals."""
