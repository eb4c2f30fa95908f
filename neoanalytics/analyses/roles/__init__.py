"""`roles`."""
