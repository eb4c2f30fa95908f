"""An ego's paths as a Cypher query."""

from collections.abc import Sequence

from neoanalytics import cypher
from neoanalytics.analyses.profile.egonet import Egonet
from neoanalytics.analyses.profile.method import Entry
from neoanalytics.graph.lens import Sieve
from neoanalytics.methods.signatures.steps import Step
from neoanalytics.store import conditions


def paths_query(egonet: Egonet, entries: Sequence[Entry]) -> str:
    """A query that returns the complete paths of `entries`, through what the filters keep."""
    start = f"MATCH (ego) WHERE {cypher.is_one_of('ego', egonet.nodes, [egonet.ego])}"
    if not entries:
        return f"{start} RETURN ego"
    sieve = egonet.steps.graph.sieve
    branches = [_branch([egonet.steps.all[n] for n in entry.sequence], sieve) for entry in entries]
    return f"{start}\nCALL (ego) {{\n  " + " UNION\n  ".join(branches) + "\n} RETURN p"


def _branch(steps: list[Step], sieve: Sieve) -> str:
    """One MATCH never repeats a relationship, but a path may after two steps: so several."""
    if len(steps) <= 2:
        kept = conditions.along(sieve, "p", [step.type for step in steps])
        sifted = f" WHERE {kept}" if kept else ""
        return f"MATCH p = (ego){''.join(_arrow(step) + '()' for step in steps)}{sifted} RETURN p"
    clauses = [
        f"MATCH p{at} = ({f'n{at - 1}' if at else 'ego'}){_arrow(step, f'r{at}')}(n{at})"
        + (f" WHERE r{at} <> r{at - 1}" if at and step.type == steps[at - 1].type else "")
        for at, step in enumerate(steps)
    ]
    tests = [conditions.along(sieve, f"p{at}", [step.type]) for at, step in enumerate(steps)]
    if any(tests):
        clauses.append(f"WITH * WHERE {' AND '.join(filter(None, tests))}")
    pieces = ", ".join(f"p{at}" for at in range(len(steps)))
    return f"{' '.join(clauses)} UNWIND [{pieces}] AS p RETURN p"


def _arrow(step: Step, variable: str = "") -> str:
    inside = f"-[{variable}:{cypher.name(step.type)}]-"
    return {1: f"{inside}>", -1: f"<{inside}", 0: inside}[step.direction]
