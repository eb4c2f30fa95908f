"""The manual's examples run, its links lead somewhere and its references are current.

A page's `neoanalytics` lines and Python blocks run in order, in an empty folder, on the demo graph.
`<!-- data: NAME -->` loads a real data set for the examples after it. `<!-- data: NAME/FOLDER -->`
gives them an empty database instead, and that folder as `NAME`. `<!-- not run -->` excuses the next
block. A quotation straight after a command must be in what it prints.
"""

import re
import shlex

import pytest

from docs import reference
from neoanalytics import limits
from tests.support.data import ROOT, dataset

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_PIECES = re.compile(
    r"<!-- data: (?P<data>[\w/-]+) -->|(?P<excused><!-- not run -->\s*)?"
    r"^```(?P<language>\w*)\n(?P<code>.*?)^```\n*(?P<quoted>(?:^>[^\n]*\n)*)",
    re.DOTALL | re.MULTILINE,
)


def examples(page):
    """Lists of (language, code), by the data set that they need."""
    found, data = {}, "demo"
    for piece in _PIECES.finditer(page.read_text(encoding="utf-8")):
        data = piece["data"] or data
        if piece["language"] == "python" and not piece["excused"]:
            found.setdefault(data, []).append(("python", piece["code"]))
        elif piece["language"] == "sh" and not piece["excused"]:
            for line in piece["code"].replace("\\\n", " ").splitlines():
                if line.startswith("neoanalytics "):
                    found.setdefault(data, []).append(("sh", line))
            if "neoanalytics " in piece["code"]:
                for sentence in re.findall(r"^> (.+)", piece["quoted"], re.MULTILINE):
                    found.setdefault(data, []).append(("printed", sentence))
    return found


RUNS = sorted((data, page, found) for page in PAGES for data, found in examples(page).items())


@pytest.mark.parametrize(
    ("data", "steps"), [pytest.param(data, s, id=f"{page.stem}-{data}") for data, page, s in RUNS]
)
def test_examples_run(request, server, cli, tmp_path, monkeypatch, data, steps):
    if data == "demo":
        request.getfixturevalue("demo")
    elif "/" in data:
        name, folder = data.split("/")
        (tmp_path / name).symlink_to(dataset(name) / folder)
        request.getfixturevalue("emptied")
    else:
        request.getfixturevalue("load_dataset")(data)
    monkeypatch.chdir(tmp_path)
    for variable, value in server.environment.items():
        monkeypatch.setenv(variable, value)
    names, printed = {}, ""
    for language, code in steps:
        if language == "python":
            exec(code, names)
        elif language == "printed":
            assert code in printed
        else:
            outcome = cli(*shlex.split(code, comments=True)[1:])
            assert outcome.exit_code == 0, f"{code}\n{outcome.stderr}"
            printed = " ".join(outcome.stdout.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files_and_headings(page):
    for path, _, anchor in re.findall(
        r"\]\((?!http)([^)#]*)(#([^)]*))?\)", page.read_text("utf-8")
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_references_are_current():
    for path, text in reference.pages().items():
        assert path.read_text("utf-8") == text, "Run `python -m docs.reference`."


def test_every_limit_is_stated_with_its_default():
    rows = (ROOT / "docs" / "limits.md").read_text("utf-8").splitlines()
    for limit in (value for value in vars(limits).values() if isinstance(value, limits.Limit)):
        (row,) = [row for row in rows if row.startswith(f"| `{limit.variable}`")]
        assert f"| {limit.spell(limit.default).split()[0].removesuffix('.0')} " in row
