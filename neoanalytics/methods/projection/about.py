"""`--about`: a subject's links and descriptions as a projection, and in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import Encoding, Tokens, Values
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.mentions import recording
from neoanalytics.graph.model import Subject
from neoanalytics.graph.routes import Route, spell_path
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.source import Properties
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing, noun_of, plural_of, split_name, toml_line
from neoanalytics.methods.projection.choice import encoding_of
from neoanalytics.methods.projection.derived import gather
from neoanalytics.methods.projection.paths import arrivals

_LISTED = 4  # names; a note should fit a few lines


def linked(scope: Scope, subject: Subject) -> Scope:
    """`scope` with the subject's links. Raises `InputError` if it has none."""
    if not subject.links:
        raise InputError(_unlinked(subject))
    direct = [r for r in subject.links if len(r.path) == 1 and r.end == subject.label]
    routes = tuple(route for route in subject.links if route not in direct)
    return replace(scope, types=tuple(route.path[0][0] for route in direct), routes=routes)


def descriptions(
    graph: TypedGraph, rows: Ints, properties: Properties, subject: Subject
) -> Iterator[tuple[Encoding, Values]]:
    """The attributes that `rows` get from their neighbours."""
    for route in subject.described_by:
        reached = arrivals(graph, route, rows)
        sharers = np.bincount(reached.indices, minlength=len(graph.nodes))
        ends = np.flatnonzero(sharers > (route.property is None))
        if not len(ends) or route.property in graph.sieve.properties:
            continue
        reached, nodes = reached[:, ends], graph.nodes.take(ends)
        noun = _noun(route, subject.described_by)
        if route.property is None:
            with recording():  # these name attributes, of which a result mentions only a few
                names = graph.nodes.shown(ends, labelled=False)
            names = [name.removeprefix(f"{route.end} ") or name for name in names]
            members = dict(zip(names, np.arange(len(ends))[:, None], strict=True))
            plain = noun == noun_of(route.end) and route.end not in nodes.model.property_names
            encoding = Encoding(route.end if plain else str(route), "", "neighbour", {}, route.path)
            encoding = replace(encoding, words=noun, end=route.end, nodes=nodes, members=members)
            holder, end = reached.nonzero()
            yield encoding, Tokens(holder, pa.array(names, pa.large_string()).take(end))
            continue
        forms = properties.survey(nodes, [route.property]).get(route.property, {})
        known = nodes.model.property_of((route.end,), route.property)
        if own := encoding_of(route.property, forms, known, route.path):
            values = gather(own.name, reached, properties.values(nodes, [own])[0])
            words = f"{noun} {route.property}"
            yield replace(own, words=words, owner=noun, end=route.end), values


def link_words(scope: Scope, *, routes: bool = True) -> str:
    """`by KNOWS or by sharing movies`, and with `routes` by which steps."""
    paths = [*(scope.types or ()), *([spell_path(scope.via)] if scope.via else [])]
    shared: dict[str, list[str]] = {}
    for route in scope.routes:
        if route.end in scope.labels:
            paths.append(spell_path(route.path))
        else:
            shared.setdefault(plural_of(noun_of(route.end)), []).append(spell_path(route.path))
    ways = [f"by {listing(paths, _LISTED + 1)}"] if paths else []
    ways += [
        f"by sharing {noun}" + f" ({'; '.join(own[:2])}{'; …' * (len(own) > 2)})" * routes
        for noun, own in shared.items()
    ]
    return " or ".join(ways)


def about_notes(subject: Subject, scope: Scope, census: Census, edges: int) -> tuple[str, str]:
    """What links two and what describes one, and then how to change that."""
    own = [encoding.name for encoding in census.encodings if not encoding.path]
    others = [encoding.words or encoding.name for encoding in census.encodings if encoding.path]
    parts = [listing(names, _LISTED) for names in (own, others) if names]
    described = (
        f"one is described by its {', and by its '.join(parts)}"
        if parts
        else "nothing describes one"
    )
    return (
        f"About {counted(census.size, noun_of(subject.label))}: two are linked "
        f"{link_words(scope)} ({counted(edges, 'link')}), and {described}.",
        change_note(subject),
    )


def change_note(subject: Subject, *, links_only: bool = False) -> str:
    links = toml_line(("labels", subject.label, "links"), subject.links)
    if links_only:
        return f"To change the links, edit this line of a --model file: {links}"
    described = toml_line(("labels", subject.label, "described_by"), subject.described_by)
    return (
        "To change that, give --relationship, --via, --attribute or --attribute-via, or edit these "
        f"lines of a --model file, in which described_by lists only neighbours:"
        f"\n  {links}\n  {described}"
    )


def _noun(route: Route, routes: Sequence[Route]) -> str:
    """The label's noun, after the type's words where several routes lead to that label."""
    rivals = [other for other in routes if other.end == route.end and other.path != route.path]
    return " ".join([*(split_name(route.path[-1][0]) if rivals else ()), noun_of(route.end)])


def _unlinked(subject: Subject) -> str:
    noun = noun_of(subject.label)
    shared = [route for route in subject.described_by if route.property is None]
    if not shared:
        return (
            f"Nothing links two {plural_of(noun)}: they have no ties, and share no neighbours. "
            "`neoanalytics schema` lists the subjects for --about."
        )
    return (
        f"Nothing links two {plural_of(noun)}: they have no ties, and each has only one "
        f"{noun_of(shared[0].end)}, which would make only cliques. Choose one of the subjects that "
        "`neoanalytics schema` lists, or link them anyway with this line in a --model file: "
        + toml_line(("labels", subject.label, "links"), shared[:1])
    )
