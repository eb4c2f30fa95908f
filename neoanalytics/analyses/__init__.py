"""The few lines that join a source, a method and a result, one module a family of commands."""
