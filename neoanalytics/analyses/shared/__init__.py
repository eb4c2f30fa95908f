"""What several analyses do alike, between a source and their methods."""
