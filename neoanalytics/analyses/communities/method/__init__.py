"""Communities from ties, shared neighbours and attributes, each weighed by the evidence in it."""
