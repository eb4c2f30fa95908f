"""`centrality`."""
