"""`circles`."""
