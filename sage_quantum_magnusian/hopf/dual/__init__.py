"""The values of linear forms, their convolution, and the characters of the paper."""
