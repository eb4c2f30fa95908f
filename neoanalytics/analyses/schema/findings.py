"""The findings of `schema`."""

import shlex
from collections.abc import Sequence

from neoanalytics import cypher
from neoanalytics.analyses.schema.model import ModelReport, label_noun
from neoanalytics.findings import Finding
from neoanalytics.graph.inventory import Labels
from neoanalytics.graph.model import NO_LABEL, Join, Model, Subject
from neoanalytics.language.words import counted, joined, listing, plural_of, toml_line
from neoanalytics.results.claims import Claim
from neoanalytics.store import expressions
from neoanalytics.store.proofs import every, rows

_NAMED = 4


def findings_of(report: ModelReport, label_sets: Sequence[Labels]) -> list[Finding]:
    """`label_sets` are those that the graph's nodes have."""
    structure, found = report.structure, [_holds(report.model)]
    if structure.joins:
        found.append(_commonest(report, label_sets))
    if structure.subjects:
        found.append(_subject(report, next(iter(structure.subjects.values()))))
    if structure.doubts:
        found.append(_doubts(report))
    return found


def _holds(model: Model) -> Finding:
    claim, types, parts = Claim("holds"), model.with_role("type"), []
    named = types if len(types) <= _NAMED + 1 else types[:_NAMED]
    for name in named:
        carrying = every(expressions.has_any("n", [name]), cypher.visible("n"))
        size = claim.figure("nodes", model.labels[name].count, rows(f"MATCH (n) WHERE {carrying}"))
        noun = label_noun(name)
        parts.append(f"{size:,} {claim.quote(noun if size == 1 else plural_of(noun))}")
    if rest := types[len(named) :]:
        own = f"coalesce(nullIf(labels(n), []), {cypher.literal([NO_LABEL])})"
        others = claim.given("other_labels", rest)
        used = f"MATCH (n) UNWIND {own} AS x WITH DISTINCT x WHERE x IN {others}"
        parts.append(f"nodes of {claim.figure('more_labels', len(rest), rows(used))} more labels")
    return claim.said(f"The graph holds {joined(parts) or 'no nodes of yours'}.")


def _commonest(report: ModelReport, label_sets: Sequence[Labels]) -> Finding:
    claim, model = Claim("commonest_relationship"), report.model
    hidden = set(model.with_role("bookkeeping"))

    def of_main(node: str, label: str) -> str:
        sets = [own for own in label_sets if model.main(own) == label and hidden.isdisjoint(own)]
        return expressions.any_of(expressions.has_just(node, own) for own in sets)

    def times(name: str, join: Join) -> int:
        ends = every(of_main("n", join.start), of_main("m", join.end))
        matched = f"MATCH (n)-[:{cypher.name(join.type)}]->(m) WHERE {ends}"
        return claim.figure(name, join.count, rows(matched))

    first, *others = report.structure.joins
    count = counted(times("relationships", first), "time")
    text = f"Its commonest relationship is {claim.quote(report.pattern(first))}, {count}"
    for second in others[:1]:
        count = counted(times("runner_up", second), "time")
        pattern = claim.quote(report.pattern(second))
        level = second.count == first.count
        text += f", level with {pattern}" if level else f", and the next is {pattern}, {count}"
    return claim.said(f"{text}.")


def _subject(report: ModelReport, subject: Subject) -> Finding:
    claim, about = Claim("subject"), f"--about {shlex.quote(subject.label)}"
    nouns, links = plural_of(label_noun(subject.label)), report.links(subject, routes=False)
    return claim.said(
        f"The {claim.quote(nouns)} are most worth analysing: two are linked {claim.quote(links)}. "
        f"Give {claim.quote(about)} to an analysis.",
        command=f"neoanalytics report {about}",
    )


def _doubts(report: ModelReport) -> Finding:
    claim, doubts = Claim("doubted_direction"), list(report.structure.doubts)
    line = toml_line("symmetric", [*report.model.symmetric, *doubts])
    return claim.said(
        f"The direction of {claim.quote(listing(doubts))} may mean nothing. If so, put this line "
        f"in a --model file: {claim.quote(line)}"
    )
