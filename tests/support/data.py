"""The real data sets, which are not part of the project."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def dataset(name):
    """The folder of a real data set. Skips the test where it is absent."""
    folder = Path(os.environ.get("NEOANALYTICS_DATA", ROOT.parent / "shared" / "data")) / name
    if not folder.is_dir():
        pytest.skip(f"the data set {name} is not in NEOANALYTICS_DATA")
    return folder
