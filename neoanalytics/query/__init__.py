"""The grammars of `--where`, `--query` and measures."""
