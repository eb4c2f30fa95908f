"""The command, the method and the recorded parameters all follow from one declaration."""

import inspect
import math
import shlex
from pathlib import Path
from typing import get_type_hints

import networkx as nx
import pytest
import typer

import neoanalytics as na
from neoanalytics.analyses.listing import ANALYSES, COMMANDS, python_call
from neoanalytics.cli import app
from neoanalytics.views.text import command_line
from tests.support.cli import run
from tests.support.commands import Call, calls

TYPED = typer.main.get_command(app).commands
CALLS = calls("0", ["0", "1", "2"])
ENOUGH = {call.command: call.keywords for call in reversed(calls("0", ["0", "1"], changes={}))}
UNUSUAL = [
    Call("abstract", {"ego": "0", "keep": 0.5, "view": "local-rarity", "symmetric": "LINKED"}),
    Call("profile", {"ego": None, "like": "1", "top": 3}),
    Call("centrality", {"measure": "betweenness", "samples": 5, "seed": 3}),
    Call("roles", {"count": 2, "scaling": "size"}),
    Call("outliers", {"where": "club=Officer"}),
    Call("communities", {"count": 3, "about": "Node"}),
    Call("score", {"ego": ["0", "33"], "norm": "top-k", "k": 1}),
    Call("anomalies", {"rank": "link_error", "top": 2}),
    Call("circles", {"ego": "0", "summary": 1, "summary_weights": (2, 1, 1)}),
    Call("focus", {"exemplar": ["0", "1", "2"], "weights": {"club=Officer": 2}}),
    Call("describe", {"start": [["0", "1"]], "beam": 2}),
    Call("summarize", {"supernodes": 5, "sweeps": 2, "largest_component": True}),
    Call("influence", {"simulations": 50, "probability": 0.2}),
    Call("faults", {"without": "club"}),
]
"""Values that are hard to spell as a command line. A new command need not have any."""
BOUNDED = [
    pytest.param(command, option, value, id=f"{command} {option.flag} {value}")
    for command, analysis in ANALYSES.items()
    for option in analysis.options.declared().values()
    for value in (
        None if option.least is None else option.least - 1,
        None if option.most is None else option.most + 1,
        option.above,
        option.below,
    )
    if value is not None
]


@pytest.fixture(scope="module")
def karate():
    return na.from_networkx(nx.karate_club_graph())


@pytest.mark.parametrize("command", ANALYSES)
def test_the_method_and_the_command_have_the_declared_options(command):
    declared, method = ANALYSES[command].options.declared(), getattr(na.Graph, command)
    parameters = inspect.signature(method).parameters
    flags = {option.name: option for option in TYPED[command].params}
    assert list(parameters) == ["self", *declared]
    for name, option in declared.items():
        assert flags[name].opts == [option.flag] and flags[name].multiple == option.repeatable
        assert option.required or option.is_default(flags[name].default)
        assert option.required or parameters[name].default == option.default
        assert f"{name}: {option.help}" in method.__doc__


def test_every_folder_that_declares_a_command_is_listed_and_a_method():
    files = Path(na.__file__).parent.glob("analyses/*/__init__.py")
    declared = {file.parent.name for file in files if "COMMAND = " in file.read_text("utf-8")}
    public = {name for name in dir(na.Graph) if not name.startswith("_")}
    assert declared == COMMANDS.keys() == public


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_says_all_that_is_asked_of_it(name):
    command, method = COMMANDS[name], getattr(na.Graph, name)
    assert command.name == name and "\nSource: " in method.__doc__
    assert f".{name}(" in method.__doc__.partition(">>> ")[2]
    assert get_type_hints(method)["return"] == get_type_hints(command.work)["return"]
    assert all(command.options.declared()[option].metavar == "NODE" for option in command.needs)
    assert bool(command.title) == bool(command.examples)
    for example in command.examples:
        first, *words = shlex.split(example)
        assert first == name and TYPED[name].make_context(name, words)


def test_choices_and_names_are_those_that_the_methods_know():
    from neoanalytics.analyses.centrality.method.measures import MEASURES
    from neoanalytics.analyses.profile.method import VIEWS
    from neoanalytics.analyses.score.method.ranking import WORSE_IF_LARGER

    def choices(command, name):
        return {
            choice.replace("-", "_")
            for choice in ANALYSES[command].options.declared()[name].choices
        }

    assert ANALYSES["abstract"].options.declared()["view"].choices == tuple(VIEWS)
    assert choices("centrality", "measure") == {*MEASURES, "pagerank", "all"}
    assert choices("anomalies", "rank") == WORSE_IF_LARGER.keys()


@pytest.mark.parametrize("call", CALLS + UNUSUAL, ids=str)
def test_the_python_call_and_the_command_line_reproduce_a_result(karate, call):
    command, result = call.command, call.on(karate)
    again = eval(python_call(command, result.parameters), {"db": karate}).to_dict()
    # A note says what was chosen unasked, which the recorded parameters then ask for.
    assert again | {"notes": None} == result.to_dict() | {"notes": None}
    words = shlex.split(command_line(command, result.parameters))[2:]
    parsed = TYPED[command].make_context(command, words).params
    typed = {name: parsed[name] for name in ANALYSES[command].options.declared()}
    assert getattr(karate, command)(**typed).to_dict() == again


@pytest.mark.parametrize(("command", "option", "value"), BOUNDED)
def test_a_number_out_of_bounds_is_refused_before_connecting(command, option, value):
    with pytest.raises(na.InputError, match=rf"^{option.flag} is {value}(\.0)?\. Give "):
        option.parse([str(value)])
    words = shlex.split(command_line(command, ENOUGH[command] | {option.name: value}))
    outcome = run(*words[1:], "--uri", "never used")
    assert outcome.exit_code == 2 and f"{option.flag} is {value}" in outcome.stderr


@pytest.mark.parametrize("value", [2.5, "3", math.nan, math.inf, None, [1]])
def test_a_count_is_a_whole_number(karate, value):
    with pytest.raises(na.InputError, match=r"--steps is .*Give a whole number, 1 or more"):
        karate.abstract("0", steps=value)


def test_several_names_are_refused_where_one_is_taken(karate):
    with pytest.raises(na.InputError, match=r"--label is \['Node'\]. Give one label"):
        karate.centrality(label=["Node"])


def test_an_unknown_keyword_is_both_bad_input_and_a_bad_call(karate):
    for kind in (na.InputError, TypeError):
        with pytest.raises(kind, match=r"no option 'step'. `abstract` takes ego, keep, "):
            karate.abstract("0", step=2)


def test_a_forms_texts_become_values():
    options = ANALYSES["anomalies"].options.declared()
    form = {
        "top": ["5"],
        "min_size": [""],
        "rank": ["Link_Error"],
        "ego": ["a", "", "b"],
        "signatures": ["on"],
    }
    values = {name: options[name].parse(texts) for name, texts in form.items()}
    assert ANALYSES["anomalies"].options(**values).given() == {
        "top": 5,
        "rank": "link-error",
        "ego": ["a", "b"],
        "signatures": True,
    }
    for name in ("top", "signatures", "rank"):
        with pytest.raises(na.InputError, match=f"--{name} .*'many'"):
            options[name].parse(["many"])


def test_whatever_names_a_file_or_a_cluster_is_marked():
    marked = {
        (name, option.kind)
        for analysis in ANALYSES.values()
        for name, option in analysis.options.declared().items()
        if option.kind in ("file", "address") or option.metavar in ("FILE", "ADDRESS")
    }
    files = {(name, "file") for name in ("communities", "model", "save_model")}
    assert marked == {*files, ("scheduler", "address")}
