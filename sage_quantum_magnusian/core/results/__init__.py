"""Tables and Feynman diagrams as plain data, which is all that the file formats see of them."""
