"""The formulas of the paper, written to be read beside it. They use nothing of the engines."""
