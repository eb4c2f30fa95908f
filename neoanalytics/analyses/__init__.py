"""A folder for each command, with its options, method and result. `listing.py` lists them."""
