"""What holds for every command."""

import csv
import io
import json
import shlex
import subprocess
import sys

import pytest
import typer

import neoanalytics as na
from neoanalytics.cli import app
from tests.support.cli import finish, run, spawn


def commands(group=None, path=()):
    group = group or typer.main.get_command(app)
    yield path, group
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, (*path, name))


COMMANDS = {" ".join(path): command for path, command in commands()}
HEAVY = {"numpy", "scipy", "pandas", "pyarrow", "neo4j", "numba", "sklearn"}


def imported_by(*arguments, env=None):
    script = (
        "import atexit, sys; from neoanalytics.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, env=env
    )
    assert done.returncode == 0, done.stderr
    return HEAVY & set(done.stderr.split())


def test_help_imports_no_numeric_library():
    assert imported_by("--help") == imported_by("abstract", "--help") == set()


def test_the_headline_needs_neither_numba_nor_scikit_learn(demo, server):
    heavy = imported_by("abstract", "--ego", "Meg Ryan", env=server.environment)
    assert "neo4j" in heavy and not heavy & {"numba", "sklearn"}


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example_with_options_that_exist(name):
    assert "Example: neoanalytics" in run(*name.split(), "--help").stdout
    for line in COMMANDS[name].epilog.split("`")[1::2]:
        words = shlex.split(line)[1:]
        meant = COMMANDS.get(" ".join(words[:2])) or COMMANDS[words[0]]
        known = {flag for option in meant.params for flag in option.opts + option.secondary_opts}
        assert {word for word in words if word.startswith("--")} <= known


def test_output_is_utf8_in_any_locale(demo, server):
    env = server.environment | {"PYTHONIOENCODING": "ascii"}
    outcome = finish(spawn("profile", "--ego", "Meg Ryan", env=env))
    assert outcome.exit_code == 0 and "Meg Ryan → " in outcome.stdout


def test_each_analysis_is_a_method_with_the_same_option_names():
    import inspect

    from neoanalytics.options import WithProjection

    shared = {"uri", "user", "database", "key", "name_property", "format", "output", "debug"}
    shared |= {"html", "write", "name", "link", "env_file", *WithProjection.declared()}
    for name, command in COMMANDS.items():
        if getattr(command, "rich_help_panel", None) == "Analyses":
            flags = {option.opts[0].lstrip("-").replace("-", "_") for option in command.params}
            assert flags - shared <= inspect.signature(getattr(na.Graph, name)).parameters.keys()


@pytest.mark.parametrize(
    ("typed", "offered"), [("abs", "abstract"), ("abstract --view local-r", "local-rarity")]
)
def test_shell_completion(typed, offered):
    asking = {
        "_NEOANALYTICS_COMPLETE": "complete_bash",
        "COMP_WORDS": f"neoanalytics {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    assert run(env=asking).stdout.split() == [offered]


def test_formats_and_files(demo, cli, tmp_path):
    profile = ["profile", "--ego", "Meg Ryan"]
    sequences = cli(*profile, "--format", "json").json()["sequences"]
    rows = list(csv.DictReader(io.StringIO(cli(*profile, "--format", "csv").stdout)))
    assert [int(row["count"]) for row in rows] == [found["count"] for found in sequences]

    saved = cli(*profile, "--output", tmp_path / "a.json", "--html", tmp_path / "a.html")
    assert saved.stdout == "" and "a.html" in saved.stderr
    assert json.loads((tmp_path / "a.json").read_text())["sequences"] == sequences
    cli(*profile, "--output", tmp_path / "a.txt")
    assert (tmp_path / "a.txt").read_text() == cli(*profile).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--output", "/no/such/folder/a.json"], "does not exist"),
        (["--html", "."], "is a folder"),
        (["--output", "same", "--html", "same"], "same file"),
        (["--name", "x"], "Add --write"),
        (["--format", "xml"], "xml"),
    ],
)
def test_bad_destinations_are_refused_before_connecting(arguments, words):
    outcome = run("abstract", "--ego", "x", "--uri", "never used", *arguments)
    assert outcome.exit_code == 2 and words in outcome.stderr
