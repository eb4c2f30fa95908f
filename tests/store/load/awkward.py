"""Tables with every kind of value and name that a route into Neo4j could distort."""

import datetime as dt
import json
import math

import numpy as np
import pyarrow as pa

from neoanalytics.loading.tables import Tables
from tests.support.hostile import HOSTILE

TEXTS = [
    *HOSTILE,
    *("", " ", " padded ", "007", "NA", "null", "a;b", "a,b", "a\x1fb", "a\r\nb", "\r", "\t"),
    *('"', '""', "\\", '\\"', "end\\", "\ufeffmark", "nul\x00", "\u00a0", "\u2003wide\u2003"),
]
NAMES = [
    *(text for text in TEXTS if text and "\x00" not in text),
    *("price (USD)", "a:b", "a:int", ":ID", ":LABEL", "ID", "a{b:c}", "tags[]", "x(y):z", "a.b"),
]
MOMENTS = [dt.datetime(2020, 1, 1), dt.datetime(1890, 7, 4, 23, 59, 59, 999999), None]
SCALARS = {
    "text": pa.array([*TEXTS, None]),
    "flag": pa.array([True, False, None]),
    "whole": pa.array([0, -(2**63), 2**63 - 1, 7, None]),
    "real": pa.array([0.1, -0.0, 1.0, 5e-324, 1.5e300, math.nan, math.inf, -math.inf, None]),
    "day": pa.array([dt.date(1, 1, 1), dt.date(1961, 11, 19), dt.date(9999, 12, 31), None]),
    "clock": pa.array([dt.time(0, 0), dt.time(23, 59, 59, 123456), None]),
    "naive": pa.array(MOMENTS),
    "utc": pa.array(MOMENTS, pa.timestamp("us", "UTC")),
    "zoned": pa.array(MOMENTS, pa.timestamp("us", "America/New_York")),
    "fine": pa.array([1_600_000_000_123_456_789, None], pa.timestamp("ns", "+05:30")),
}


def awkward_tables():
    """One oddity a row, so that a row which a route treats specially hides no other."""
    rows = [{}]
    kinds = {"long": pa.string()}
    for name, column in SCALARS.items():
        values = column.drop_null().to_pylist()
        kinds |= {name: column.type, f"{name}s": pa.list_(column.type)}
        rows += [{name: value} for value in values]
        rows += [{f"{name}s": items} for value in values for items in ([value], [value] * 2)]
        rows.append({f"{name}s": []})
    rows += [{name: 1} for name in NAMES] + [{"long": "x" * 2**21}, {"long": "é" * 300_000}]
    kinds |= dict.fromkeys(NAMES, pa.int64())
    plain = len(rows)
    keys = [f"n{number}" for number in range(plain + len(NAMES))] + NAMES
    rows += [{}] * (len(keys) - plain)
    columns = {
        name: pa.array([row.get(name) for row in rows], kind) for name, kind in kinds.items()
    }
    entry = np.concatenate([np.arange(plain) % 2, 2 + np.arange(len(NAMES)), [0] * len(NAMES)])
    return Tables(
        keys=pa.array(keys),
        label_sets=((), ("A", "B"), *((name, "A") for name in NAMES)),
        label_set=entry,
        node_properties=columns,
        types=("R", "S", *NAMES),
        kind=entry,
        start=np.zeros(len(keys), np.int32),
        end=np.where(np.arange(len(keys)) < plain + len(NAMES), 0, np.arange(len(keys))),
        relationship_properties=columns,
    )


def contents(read):
    """The whole graph as sorted text, with each value's type. `read` runs a query."""
    values = "[k IN keys(x) | [k, valueType(x[k]), x[k]]] AS values"
    nodes = read(f"MATCH (x) RETURN labels(x) AS names, x.id AS ends, {values}")
    relationships = read(
        f"MATCH (a)-[x]->(b) RETURN [type(x)] AS names, [a.id, b.id] AS ends, {values}"
    )
    return sorted(
        json.dumps([row["ends"], sorted(row["names"]), sorted(row["values"])], default=str)
        for row in [*nodes, *relationships]
    )
