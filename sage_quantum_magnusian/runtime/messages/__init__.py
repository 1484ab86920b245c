"""What users read: errors about arguments, abridged text, and signatures in the help."""
