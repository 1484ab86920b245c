"""Where the vertices of a picture go: in layers, with time running from left to right, or freely."""
