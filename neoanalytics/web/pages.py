"""What each page consists of. Its parts arrive later, from the workers."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.errors import InputError, NodeLookupError
from neoanalytics.graph.lookup import unknown
from neoanalytics.language.words import counted, noun_of, plural_of
from neoanalytics.views.blocks import Link, Links
from neoanalytics.web.addresses import address, lens_of
from neoanalytics.web.catalogue import Catalogue, Entry
from neoanalytics.web.forms import Field, fields_of
from neoanalytics.web.presenters import ROWS
from neoanalytics.web.questions import CARD, MEMBER, MOST_MEMBERS, OVERLAP, offered

Given = dict[str, list[str]]
"""The parameters of an address."""

MENU = tuple(name for name, command in ANALYSES.items() if not command.needs)
"""The analyses that need no node."""

_FOUND, _ALIKE = 50, 8
_RANKED_AT_ONCE = 25 * ROWS
_ORDERS = {
    "degree": "ties",
    "pagerank": "PageRank",
    "betweenness": "betweenness",
    "contribution": "contribution",
    "outliers": "standing out",
}


@dataclass(frozen=True)
class Slot:
    """The place of one part."""

    analysis: str
    show: str
    values: Mapping[str, Any]
    at: str = ""
    heading: str = ""
    more: Link | None = None


@dataclass(frozen=True)
class Page:
    template: str
    title: str
    slots: Mapping[str, Slot] = field(default_factory=dict)
    form: Mapping[str, Sequence[Field]] = field(default_factory=dict)
    values: Mapping[str, Any] = field(default_factory=dict)
    """What else its template needs."""
    status: int = 200


def overview(given: Given, catalogue: Catalogue) -> Page:
    lens = lens_of(given)
    slots = {
        "findings": Slot("report", "findings", lens),
        "diagram": Slot("schema", "diagram", {}, address("", lens)[1:], "How it hangs together"),
    }
    labels = {name: catalogue.labels.get(name) for name in (*catalogue.subjects, *catalogue.labels)}
    return Page("overview", "Overview", slots, values={"labels": labels})


def search(given: Given, catalogue: Catalogue) -> Page:
    text = _one(given, "q")
    entries, near = catalogue.search(text, _FOUND)
    values = {"text": text, "entries": entries, "near": near, "most": _FOUND, "problem": None}
    return Page("search", f"Search for “{text}”" if text else "Search", values=values)


def node(given: Given, catalogue: Catalogue) -> Page:
    try:
        entry = catalogue.entry(_one(given, "ego"))
    except NodeLookupError as error:
        found = search({"q": given.get("ego", [])}, catalogue).values
        return Page("search", "Which node?", values={**found, "problem": str(error)}, status=404)
    lens, said = lens_of(given), entry.said
    own, ego, like = given | {"ego": [said]}, lens | {"ego": said}, lens | {"like": said}
    about = lens | {"about": entry.label}
    slots = {
        "headlines": Slot("abstract", "headlines", own),
        "card": Slot(CARD, "glance", ego),
        "views": Slot("abstract", "details", own),
        "overlap": Slot(OVERLAP, "brief", ego, heading="Nodes like it, by their neighbours"),
        "alike": Slot(
            "profile",
            "brief",
            like | {"top": _ALIKE},
            heading="Nodes like it, by their kinds of path",
            more=Link("More of them", address("/profile", like, top=ROWS)),
        ),
        "circles": Slot(
            "circles",
            "real_circles",
            ego | {"top": _ALIKE},
            heading="Its circles",
            more=Link("Explore them", address("/circles", ego)),
        ),
        "community": Slot(
            "communities",
            "membership",
            about,
            said,
            "Its community",
            Link("All communities", address("/communities", about)),
        ),
    }
    form = fields_of("abstract", own, catalogue, but=("ego", "where"))
    return Page("node", entry.name, slots, form, {"entry": entry})


def ties(given: Given, catalogue: Catalogue) -> Page:
    entry = catalogue.entry(_one(given, "ego"))
    ego = lens_of(given) | {"ego": entry.said}
    back = Link(f"Back to {entry.name}", address("/node", ego))
    slots = {"result": Slot(CARD, "brief", ego)}
    return Page("members", f"All about {entry.name}", slots, values={"back": back})


def label(given: Given, catalogue: Catalogue) -> Page:
    name, by, lens = _one(given, "label"), _one(given, "by", "degree"), lens_of(given)
    if name not in catalogue.labels:
        raise unknown("label", name, catalogue.labels)
    if by not in _ORDERS:
        raise InputError(f"Nodes cannot be sorted by {by!r}. Choose from {', '.join(_ORDERS)}.")
    last, asked = math.ceil(catalogue.labels[name] / ROWS), _one(given, "page", "1")
    number = min(max(int(asked[:9]) if asked.isdecimal() else 1, 1), last)
    top = lens | {"top": math.ceil(number * ROWS / _RANKED_AT_ONCE) * _RANKED_AT_ONCE}
    if by == "outliers":
        slot = Slot("outliers", "standing_out", top | {"about": name}, str(number))
    else:
        linked = by in ("pagerank", "betweenness") and name in catalogue.subjects
        values = top | {"measure": by, "about" if linked else "label": name}
        slot = Slot("centrality", "ranked", values, str(number))
    here = {"label": name} | lens
    orders = [Link(text, address("/label", here, by=x), x == by) for x, text in _ORDERS.items()]
    near = sorted({1, last, *range(max(number - 2, 1), min(number + 2, last) + 1)})
    pages = [Link(f"{at:,}", address("/label", here, by=by, page=at), at == number) for at in near]
    values = {
        "label": name,
        "size": counted(catalogue.labels[name], noun_of(name)),
        "orders": Links(orders, "Sort by"),
        "pages": Links(pages, "Page") if last > 1 else None,
    }
    return Page("label", plural_of(noun_of(name)).capitalize(), {"nodes": slot}, values=values)


def basket(given: Given, catalogue: Catalogue) -> Page:
    entries: dict[str, Entry] = {}
    gone = []
    for said in given.get(MEMBER, [])[:MOST_MEMBERS]:
        try:
            entries[said] = catalogue.entry(said)
        except NodeLookupError:
            gone.append(said)
    labels = {entry.label for entry in entries.values()}
    values = lens_of(given)
    if len(labels) == 1 and labels <= {*catalogue.subjects}:
        values["about"] = next(iter(labels))
    members = [entry.said for entry in entries.values()]
    questions = {
        "score": address("/score", values, member=members),
        "focus": address("/focus", values, exemplar=members),
        "mixed": len(labels) > 1,
    }
    return Page("basket", "Basket", values={"entries": entries, "gone": gone} | questions)


def community(given: Given, _catalogue: Catalogue) -> Page:
    number = _one(given, "id", "0")
    values = {name: texts for name, texts in given.items() if name != "id"}
    slot = Slot("communities", "community", values, number)
    of = f" of {plural_of(noun_of(about))}" if (about := _one(given, "about")) else ""
    back = Link("All communities", address("/communities", values))
    return Page("members", f"Community {number}{of}", {"result": slot}, values={"back": back})


def analysis(name: str, given: Given, catalogue: Catalogue) -> Page:
    """The page of any analysis: its subject, its form and all of its result."""
    command, options = ANALYSES[name], offered(name)
    own = {
        key: texts for key, texts in given.items() if key in options or key not in lens_of(given)
    }
    slot = Slot(name, "communities" if name == "communities" else "whole", own)
    subjects = None
    if "about" in options and len(catalogue.labels) > 1 and name in MENU:
        chosen = _one(given, "about")
        every = catalogue.labels if command.subject == "any label" else ()
        labels = dict.fromkeys(filter(None, [*catalogue.subjects, *list(every)[:12], chosen]))
        links = [Link(x, address(f"/{name}", given, about=x), x == chosen) for x in labels]
        if command.subject != "always":
            links.append(Link("everything", address(f"/{name}", given, about=None), not chosen))
        subjects = Links(links, "About")
    values = {"summary": command.options.purpose(), "subjects": subjects}
    values |= _asked_about(name, given, catalogue)
    form = fields_of(name, given, catalogue, but=("where",))
    return Page("analysis", command.title, {"result": slot}, form, values)


def _asked_about(name: str, given: Given, catalogue: Catalogue) -> dict[str, Any]:
    """The first nodes that a question names, and the basket that holds them all."""
    said = [text for key in (MEMBER, "exemplar", "ego", "like") for text in given.get(key, ())]
    named = []
    for text in said[:_ALIKE]:
        with suppress(NodeLookupError):  # the result says so
            named.append(catalogue.entry(text))
    several = name in ("score", "focus") and said
    basket = address("/basket", lens_of(given), member=said) if several else None
    return {"named": named, "unnamed": len(said[_ALIKE:]), "basket": basket}


def menu(given: Given, catalogue: Catalogue | None) -> dict[str, str]:
    """The address of each of `MENU`. Those that would mix unlike nodes get the best subject."""
    subjects = catalogue.subjects if catalogue and len(catalogue.labels) > 1 else ()
    best = {name: subjects[:1] for name in MENU if ANALYSES[name].subject in ("advised", "always")}
    return {name: address(f"/{name}", lens_of(given), about=best.get(name)) for name in MENU}


def _one(given: Given, name: str, default: str = "") -> str:
    return given.get(name, [default])[-1] if given.get(name) else default


PAGES: dict[str, Callable[[Given, Catalogue], Page]] = {
    "": overview,
    "search": search,
    "node": node,
    "abstract": node,
    "ties": ties,
    "label": label,
    "basket": basket,
    "community": community,
}
