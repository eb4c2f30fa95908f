"""`communities`."""
