"""The diagrams of the worldline formalism, whose sum is the eikonal of massive bodies."""
