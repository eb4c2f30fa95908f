"""`summary`."""
