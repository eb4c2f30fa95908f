"""SQLite databases: opened to be read only, and turned into sheets by the keys they declare."""
