"""The options of `score`."""

from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.option import Option
from neoanalytics.options.shared import By, Communities, Names, WithFindings, WithProjection


class WithGroups(WithProjection):
    """Which communities to score, and how."""

    _: KW_ONLY
    communities: Communities = None
    by: By = None
    ego: Annotated[Names, Option("A node with its neighbours.", "NODE", repeatable=True)] = None
    norm: Annotated[
        Literal["l1", "l2", "top-k"],
        Option("The focus: one attribute, all that help, or the best --k."),
    ] = "l2"
    k: Annotated[
        int,
        Option(
            "How many attributes top-k averages.",
            least=1,
            remedy="Give the number of attributes, at least 1.",
        ),
    ] = 3


class ScoreOptions(WithGroups, WithFindings, command="score"):
    """How good some communities are, and which attributes make them so."""

    _: KW_ONLY
    peers: Annotated[bool, Option("Read the whole graph, for random groups and OddBall.")] = False
