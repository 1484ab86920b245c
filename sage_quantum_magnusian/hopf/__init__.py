"""The Hopf algebras of mixed quivers, under contraction and under splitting, and their characters."""
