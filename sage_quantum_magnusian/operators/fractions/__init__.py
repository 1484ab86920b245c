"""Rational functions of the frequencies, with their denominators kept apart."""
