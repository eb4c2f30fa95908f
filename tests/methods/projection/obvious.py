"""The projection, slowly: every path is listed and every value is looked at by itself."""

import math
from collections import Counter, defaultdict
from datetime import UTC, date, datetime, time
from statistics import mean

import networkx as nx
from neo4j.spatial import Point
from neo4j.time import Duration

KINDS = ["number", "category", "date", "time", "duration", "vector", "point"]


def several(value):
    return [value] if isinstance(value, str) else list(value or ())


def is_number(value):
    return type(value) in (int, float) and abs(value) <= 1e100


def paths(graph, start, sequence, previous=None):
    """The end and the relationships of every path."""
    if not sequence:
        yield start, []
        return
    for number, (a, kind, b, _) in enumerate(graph.relationships):
        for step, tail, head in ((kind, a, b), (f"~{kind}", b, a)):
            if step == sequence[0] and tail == start and number != previous:
                for end, rest in paths(graph, head, sequence[1:], number):
                    yield end, [number, *rest]


def backwards(step):
    return step[1:] if step.startswith("~") else f"~{step}"


def structure(graph, label=None, relationship=None, via=None, weight=None, **options):
    """The projected keys, and the weight of each arc."""
    sequence = via.split(",") if via else []
    keys = set(graph.nodes)
    if label:
        keys = {key for key in keys if set(several(label)) & set(graph.nodes[key][0])}
    elif via:
        first = sequence[0], backwards(sequence[-1])
        keys = {key for key in keys if any(list(paths(graph, key, [step])) for step in first)}
    direct = several(relationship) or ([] if via else [r[1] for r in graph.relationships])
    weights = [1] * len(graph.relationships)
    if weight:
        followed = {*direct, *(step.lstrip("~") for step in sequence)}
        stored = [(kind, own.get(weight)) for _, kind, _, own in graph.relationships]
        usual = mean(w for kind, w in stored if kind in followed and is_number(w) and w > 0)
        weights = [max(w, 0) if is_number(w) else usual for _, w in stored]
    arcs = defaultdict(float)
    for start in keys if via else ():
        for end, used in paths(graph, start, sequence):
            arcs[start, end] += math.prod(weights[number] for number in used)
    for (a, kind, b, _), own in zip(graph.relationships, weights, strict=True):
        if kind in direct:
            arcs[a, b] = max(arcs[a, b], own)
    arcs = {(a, b): w for (a, b), w in arcs.items() if a != b and w > 0 and {a, b} <= keys}
    if options.get("largest_component"):
        keys = min(nx.connected_components(nx.Graph(list(arcs))), key=lambda c: (-len(c), min(c)))
    return sorted(keys), {ends: w if weight else 1 for ends, w in arcs.items() if ends[0] in keys}


def read(value):
    """The kind of one stored value, and its attributes by the ends of their names."""
    if isinstance(value, Duration):
        return "duration", {"": value.months * 2_629_746 + value.days * 86_400 + value.seconds}
    if isinstance(value, Point):
        return "point", {f".{axis}": x for axis, x in zip("xyz", value, strict=False)}
    items = value if isinstance(value, list) else [value]
    if items and isinstance(items[0], str | bool):
        return "category", {f"={str(x).lower() if isinstance(x, bool) else x}": 1 for x in items}
    if items and isinstance(value, list):
        return "vector", {f"[{at}]": x for at, x in enumerate(value) if is_number(x)}
    if isinstance(value, datetime):
        moment = value.replace(tzinfo=value.tzinfo or UTC)
        return "date", {"": math.floor(moment.timestamp()) / 86_400}
    if isinstance(value, date):
        return "date", {"": (value - date(1970, 1, 1)).days}
    if isinstance(value, time):
        return "time", {"": value.hour * 3600 + value.minute * 60 + value.second}
    return ("number", {"": float(value)}) if is_number(value) else (None, {})


def column(graph, keys, prop):
    """For each key, the attributes of its value, if that is of the commonest kind."""
    values = {key: read(graph.nodes[key][1].get(prop)) for key in keys}
    counts = Counter(kind for kind, _ in values.values())
    commonest = max(KINDS, key=counts.__getitem__)
    return {key: own if kind == commonest else {} for key, (kind, own) in values.items()}


def attributes(graph, keys, properties, attribute_via=(), signatures=False):
    """The value of each pair of a key and an attribute name that has one."""
    found = {}
    for prop in properties:
        for key, own in column(graph, keys, prop).items():
            found |= {(key, prop + ending): x for ending, x in own.items()}
    for text in several(attribute_via):
        steps, prop = text.rsplit(".", 1)
        sequence = steps.split(",")
        ends = [key for key in graph.nodes if list(paths(graph, key, [backwards(sequence[-1])]))]
        theirs = column(graph, ends, prop)
        for key in keys:
            reached = [theirs[end] for end in {end for end, _ in paths(graph, key, sequence)}]
            for ending in {ending for own in reached for ending in own}:
                found[key, text + ending] = mean(own[ending] for own in reached if ending in own)
    steps = {sign + kind for _, kind, _, _ in graph.relationships for sign in ("", "~")}
    for sequence in [[a] for a in steps] + [[a, b] for a in steps for b in steps]:
        for key in keys if signatures else ():
            count = len(list(paths(graph, key, sequence)))
            for least in (least for least in (1, 4, 16, 64, 256) if count >= least):
                found[key, f"paths={','.join(sequence)}" + f":{least}+" * (least > 1)] = 1
    return found


def arcs_of(projected, matrix=None):
    keys, entries = projected.nodes.keys, (projected.arcs if matrix is None else matrix).todok()
    return {(keys[a], keys[b]): weight for (a, b), weight in entries.items()}


def values_of(projected):
    """What `attributes` gives, from the matrices."""
    keys, own = projected.nodes.keys, projected.attributes
    numeric = {
        (keys[row], own.names[at]): x
        for row, numbers in enumerate(own.numeric.tolist())
        for at, x in enumerate(numbers)
        if not math.isnan(x)
    }
    ones = own.binary.todok().items()
    return numeric | {(keys[row], own.names[own.numeric_count + at]): x for (row, at), x in ones}
