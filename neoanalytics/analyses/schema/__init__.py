"""`schema`."""
