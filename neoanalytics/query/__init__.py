"""The grammar of `--where` and `--query`."""
