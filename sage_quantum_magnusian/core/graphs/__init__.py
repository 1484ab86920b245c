"""Mixed quivers as plain data: their labels, minors, connectivity and canonical form."""
