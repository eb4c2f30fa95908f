"""`abstract`."""
