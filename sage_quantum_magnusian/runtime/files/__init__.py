"""Reading text in any encoding, writing a file whole or not at all, and format versions."""
