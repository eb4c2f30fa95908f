"""`outliers`."""
