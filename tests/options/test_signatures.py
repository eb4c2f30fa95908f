"""Editors, type checkers and `typing` see every keyword of a user's program."""

import inspect
import os
import re
import subprocess
import sys
from pkgutil import resolve_name
from typing import get_type_hints

import jedi
import pytest

import neoanalytics as na
from neoanalytics.analyses.listing import COMMANDS
from neoanalytics.results.loading import Load
from neoanalytics.results.runs import Runs
from tests.support.data import ROOT

OPENING = """\
import neoanalytics as na

graph = na.from_files("ties.csv", label="Person")
with na.connect() as db:
    result = db.abstract("Meg Ryan")
    """
RESULTS = [resolve_name(name) for command in COMMANDS.values() for name in command.results.values()]


def methods(kind):
    return {n: m for n, m in inspect.getmembers(kind, inspect.isfunction) if not n.startswith("_")}


CALLED = {
    **{f"na.{name}": function for name, function in methods(na).items()},
    **{f"db.{name}": method for name, method in methods(na.Database).items()},
    **{f"result.{name}": method for name, method in methods(na.Result).items()},
    "graph.roles": na.Graph.roles,
}


def parameters(function):
    return [p for name, p in inspect.signature(function).parameters.items() if name != "self"]


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    """Jedi, with the cursor at the end of the program's last line."""
    folder = tmp_path_factory.mktemp("user")
    project = jedi.Project(folder, added_sys_path=[str(ROOT)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jedi.settings, "cache_directory", str(folder))
        here = jedi.InterpreterEnvironment()
        yield lambda line: jedi.Script(OPENING + line, project=project, environment=here)


def test_typing_resolves_every_keyword():
    classes = [na.Graph, na.Database, na.Result, Load, Runs, *RESULTS]
    own = [method for kind in classes for method in (kind.__init__, *methods(kind).values())]
    for function in [*methods(na).values(), *own]:
        hints = get_type_hints(function)
        assert hints.keys() == {"return", *(p.name for p in parameters(function))}, function
        if function is not na.Database.query:  # its keywords are the query's own parameters
            assert all(p.kind is not p.VAR_KEYWORD for p in parameters(function)), function
    assert get_type_hints(na.Graph.abstract)["keep"] is float
    assert get_type_hints(na.Database.load)["delimiter"] == str | None


@pytest.mark.parametrize("called", CALLED)
def test_jedi_shows_every_keyword_with_its_type_and_default(editor, called):
    signature = editor(f"{called}(").get_signatures()[-1]  # of overloads, the one that takes all
    expected = parameters(CALLED[called])
    assert [shown.name for shown in signature.params] == [p.name for p in expected]
    for shown, parameter in zip(signature.params, expected, strict=True):
        typed, _, default = shown.to_string().partition("=")
        assert ": " in typed and shown.kind == parameter.kind
        assert bool(default) == (parameter.default is not parameter.empty)
        assert not default or eval(default) == parameter.default


def test_jedi_follows_a_result_and_shows_the_manual(editor):
    assert "distinctive" in [found.name for found in editor("result.").complete()]
    assert "Source: Li and Lin" in editor("db.abstract").help()[0].docstring()


def test_a_notebook_completes_keywords_and_results():
    names = [{"na": na, "graph": na.demo()}]
    for typed, wanted in [
        ("graph.communities(lar", "largest_component="),
        ("na.from_files(deli", "delimiter="),
        ("graph.abstract('Meg Ryan').dist", "distinctive"),
    ]:
        assert wanted in [found.name for found in jedi.Interpreter(typed, names).complete()]


def test_mypy_accepts_every_default_and_refuses_mistakes(tmp_path):
    right = [
        'db.profile("Meg Ryan").sequences[0].count + 1',
        'db.profile(like="Meg Ryan", top=3).nodes[0].name.upper()',
        'db.write(result, name="meg").query.upper()',
    ]
    for called, function in CALLED.items():
        given = [
            "anything"
            if p.kind is p.POSITIONAL_ONLY
            else f"{p.name}={'anything' if p.default is p.empty else repr(p.default)}"
            for p in parameters(function)
            if p.kind is not p.VAR_POSITIONAL
        ]
        right.append(f"{called}({', '.join(given)})")
    wrong = [
        'db.abstract("Meg Ryan", step=2)',
        'db.abstract("Meg Ryan", steps="2")',
        'db.profile("Meg Ryan", tops=3)',
        'graph.roles(method="best")',
        'db.load("ties.csv", delimiter=1)',
        'na.from_files("ties.csv", lable="Person")',
        'na.from_scipy(anything, directed="yes")',
        "db.outliers().nodes[0].name + 1",
        "na.conect()",
    ]
    lines = ["from typing import Any", "anything: Any", *right, *wrong]
    program = OPENING + "\n    ".join(lines)
    (tmp_path / "program.py").write_text(program, "utf-8")
    # Other libraries are skipped, since reading their types takes most of a minute.
    flags = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    command = [sys.executable, "-m", "mypy", *flags, "program.py"]
    env = os.environ | {"MYPYPATH": str(ROOT), "PYTHONPATH": ""}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    numbers = re.findall(r"^program.py:(\d+): error", done.stdout, re.MULTILINE)
    refused = {program.splitlines()[int(number) - 1].strip() for number in numbers}
    assert refused == set(wrong), done.stdout + done.stderr
