"""A measure over time: its periods, the course of the whole, and the nodes that changed."""
