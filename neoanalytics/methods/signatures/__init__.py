"""Signature profiles: how many paths of each relation sequence start at a node (Li and Lin).

A *step* follows one relationship forwards (`ACTED_IN`) or backwards (`~ACTED_IN`). A *path* never
uses the same relationship twice in a row. A *sequence* is the steps of a path.
"""

from neoanalytics.methods.signatures.matrix import Profiles, profile_matrix
from neoanalytics.methods.signatures.steps import Steps, parse_sequence

__all__ = ["Profiles", "Steps", "parse_sequence", "profile_matrix"]
