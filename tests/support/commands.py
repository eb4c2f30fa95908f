"""The calls that try every listed command on a graph, in Python or on the command line."""

import shlex
from dataclasses import dataclass

from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.views.text import command_line

_FULLER = {"roles": {"count": 3}, "circles": {"summary": 2}, "describe": {"top": 3}}
"""Options that bring out more of a result, or bring it sooner. No command needs an entry."""


@dataclass(frozen=True)
class Call:
    command: str
    keywords: dict

    @property
    def words(self):
        """The arguments of `neoanalytics`."""
        return shlex.split(str(self))

    @property
    def writes(self):
        return ANALYSES[self.command].writes

    def on(self, graph, **more):
        """The result on a `Graph` or a `Database`."""
        return getattr(graph, self.command)(**self.keywords | more)

    def __str__(self):
        return command_line(self.command, self.keywords).removeprefix("neoanalytics ")


def calls(ego, exemplars, projection=None, **own):
    """At least one call for each command, derived from what it declares.

    A command is called once for each way to name its nodes: by `exemplars` if the option is
    `exemplar`, and otherwise by `ego`. If its first argument is a choice, as the measure of
    `centrality` is, it is called with each. It gets the keywords of `projection` if it takes them
    all and does not choose a subject itself, and then those that `own` has under its name.
    A command that needs event times is called only if `own` names it.
    """
    found = []
    for name, command in ANALYSES.items():
        if command.timed and name not in own:
            continue
        options = command.options.declared()
        fits = projection and projection.keys() <= options.keys() and command.subject != "always"
        shared = projection if fits else {}
        common = shared | _FULLER.get(name, {}) | own.get(name, {})
        nodes = [{option: exemplars if option == "exemplar" else ego} for option in command.needs]
        choices = [
            {option.name: choice}
            for option in options.values()
            if option.positional
            for choice in option.choices
        ]
        found += [
            Call(name, named | choice | common)
            for named in nodes or [{}]
            for choice in choices or [{}]
        ]
    return found
