"""The command, the method and the recorded parameters all follow from one declaration."""

import inspect
import math
import shlex

import networkx as nx
import pytest
import typer

import neoanalytics as na
from neoanalytics.analyses.catalogue import Analyses
from neoanalytics.analyses.listing import ANALYSES, python_call
from neoanalytics.cli import app
from neoanalytics.views.text import command_line
from tests.support.cli import run

COMMANDS = typer.main.get_command(app).commands
ENOUGH = {
    "abstract": {"ego": "0"},
    "profile": {"ego": "0"},
    "circles": {"ego": "0"},
    "score": {"ego": ["0", "33"]},
    "focus": {"exemplar": ["0", "1", "2"]},
}
ASKED = [
    ("abstract", {"keep": 0.5, "view": "local-rarity", "symmetric": "LINKED"}),
    ("profile", {"ego": None, "like": "1", "top": 3}),
    ("centrality", {"measure": "betweenness", "samples": 5, "seed": 3}),
    ("roles", {"count": 2, "scaling": "size"}),
    ("outliers", {"where": "club=Officer"}),
    ("communities", {"count": 3, "about": "Node"}),
    ("score", {"norm": "top-k", "k": 1}),
    ("anomalies", {"rank": "link_error", "top": 2}),
    ("circles", {"summary": 1, "summary_weights": (2, 1, 1)}),
    ("focus", {"weights": {"club=Officer": 2}}),
    ("describe", {"start": [["0", "1"]], "beam": 2}),
    ("summarize", {"supernodes": 5, "sweeps": 2, "largest_component": True}),
    ("influence", {"simulations": 50, "probability": 0.2}),
    ("schema", {}),
    ("faults", {"without": "club"}),
]
BOUNDED = [
    pytest.param(command, option, value, id=f"{command} {option.flag} {value}")
    for command, declaration in ANALYSES.items()
    for option in declaration.declared().values()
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
    declared, method = ANALYSES[command].declared(), getattr(na.Graph, command)
    parameters = inspect.signature(method).parameters
    flags = {option.name: option for option in COMMANDS[command].params}
    assert list(parameters) == ["self", *declared]
    for name, option in declared.items():
        assert flags[name].opts == [option.flag] and flags[name].multiple == option.repeatable
        assert option.required or option.is_default(flags[name].default)
        assert option.required or parameters[name].default == option.default
        assert f"{name}: {option.help}" in method.__doc__


def test_every_analysis_is_listed_in_one_class_with_its_source_and_an_example():
    public = {name for name in dir(na.Graph) if not name.startswith("_")}
    assert public == {*ANALYSES, "profiles", "project"} <= vars(Analyses).keys()
    for name in public:
        assert "\nSource: " in getattr(na.Graph, name).__doc__
        assert f".{name}(" in getattr(na.Graph, name).__doc__.partition(">>> ")[2]


def test_choices_and_names_are_those_that_the_methods_know():
    from neoanalytics.analyses.centrality.method.measures import MEASURES
    from neoanalytics.analyses.profile.method import VIEWS
    from neoanalytics.analyses.score.method.ranking import WORSE_IF_LARGER

    def choices(command, name):
        return {choice.replace("-", "_") for choice in ANALYSES[command].declared()[name].choices}

    assert ANALYSES["abstract"].declared()["view"].choices == tuple(VIEWS)
    assert choices("centrality", "measure") == {*MEASURES, "pagerank", "all"}
    assert choices("anomalies", "rank") == WORSE_IF_LARGER.keys()


@pytest.mark.parametrize(("command", "options"), ASKED, ids=[command for command, _ in ASKED])
def test_the_python_call_and_the_command_line_reproduce_a_result(karate, command, options):
    result = getattr(karate, command)(**ENOUGH.get(command, {}) | options)
    assert eval(python_call(command, result.parameters), {"db": karate}).to_dict() == (
        result.to_dict()
    )
    words = shlex.split(command_line(command, result.parameters))[2:]
    parsed = COMMANDS[command].make_context(command, words).params
    typed = {name: parsed[name] for name in ANALYSES[command].declared()}
    assert getattr(karate, command)(**typed).to_dict() == result.to_dict()


@pytest.mark.parametrize(("command", "option", "value"), BOUNDED)
def test_a_number_out_of_bounds_is_refused_before_connecting(command, option, value):
    with pytest.raises(na.InputError, match=rf"^{option.flag} is {value}(\.0)?\. Give "):
        option.parse([str(value)])
    words = shlex.split(command_line(command, ENOUGH.get(command, {}) | {option.name: value}))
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
    options = ANALYSES["anomalies"].declared()
    form = {
        "top": ["5"],
        "min_size": [""],
        "rank": ["Link_Error"],
        "ego": ["a", "", "b"],
        "signatures": ["on"],
    }
    values = {name: options[name].parse(texts) for name, texts in form.items()}
    assert ANALYSES["anomalies"](**values).given() == {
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
        for declaration in ANALYSES.values()
        for name, option in declaration.declared().items()
        if option.kind in ("file", "address") or option.metavar in ("FILE", "ADDRESS")
    }
    files = {(name, "file") for name in ("communities", "model", "save_model")}
    assert marked == {*files, ("scheduler", "address")}
