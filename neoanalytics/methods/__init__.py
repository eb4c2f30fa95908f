"""The methods, as pure functions: arrays in, arrays and small records out."""
