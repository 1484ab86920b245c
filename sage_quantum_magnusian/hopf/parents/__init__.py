"""What makes Sage parents of both Hopf algebras, of their graded parts and of their tensor products."""
