"""Users' files and frames as nodes and relationships; the demo graph and generators."""
