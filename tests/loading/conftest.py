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


@pytest.fixture
def tables(write):
    """Reads `users="id\\n1"` as the file users.csv, and so on. `options` go to the reader."""

    def tables(options=(), **texts):
        return read_tables([write(f"{name}.csv", t) for name, t in texts.items()], **dict(options))

    return tables


@pytest.fixture
def folder(write, tmp_path):
    """The same, as one folder."""

    def folder(options=(), **texts):
        (tmp_path / "shop").mkdir(exist_ok=True)
        for name, text in texts.items():
            write(f"shop/{name}.csv", text)
        return read_tables("shop", **dict(options))

    return folder
