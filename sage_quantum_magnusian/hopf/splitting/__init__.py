"""The splitting coproduct: its rule, its Hopf algebra, and the convolution of whole series."""
