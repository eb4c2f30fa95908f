"""`influence`."""
