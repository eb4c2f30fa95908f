"""The runtime that interprets a kernel, or compiles it once that pays."""
