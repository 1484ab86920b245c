"""The package's own table file."""
