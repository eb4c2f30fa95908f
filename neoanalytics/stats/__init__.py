"""The statistics that several methods share, each once, and the levels of every test of chance."""

LEVEL = 0.05
"""The usual level: on random data, a test passes at most once in twenty."""
STRICT_LEVEL = 0.01
"""For a verdict that the rest of an answer is built on, or that is one of several tried."""
SEARCHED_LEVEL = 0.001
"""For a group that a search picked for looking unlikely, which flatters its chance."""
FEWEST_DRAWS, MOST_DRAWS = (round(1 / level) - 1 for level in (LEVEL, STRICT_LEVEL))
"""To beat so many random draws (19, 99) is to pass at `LEVEL`, and at `STRICT_LEVEL`."""
ROUNDING = 1e-9
"""Sums that cancel leave about this much, so a smaller difference counts as none."""
