"""The frame of the free motion, in which operators are symbols with phases."""
