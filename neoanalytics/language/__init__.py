"""English: inflection, numbers and the parts of sentences."""
