"""The file formats, on plain data. Nothing that is read is evaluated."""
