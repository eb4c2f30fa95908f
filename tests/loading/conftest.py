import pytest

from neoanalytics.loading import read_tables


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes text or bytes to a file in the working directory, and returns its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write


@pytest.fixture
def read(write):
    """Reads texts or bytes as the files a.csv, b.csv, …"""

    def read(*contents, **options):
        names = [write(f"{'abcdef'[place]}.csv", text) for place, text in enumerate(contents)]
        return read_tables(names, **options)

    return read
