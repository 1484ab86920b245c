"""The contraction Hopf algebra and its characters."""
