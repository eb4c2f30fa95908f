"""Other tools' formats and habits, each turned into sheets."""
