"""`Tables` as plain Python values, to compare."""


def nodes(tables):
    """{key: (labels, properties)}"""
    rows = _rows(tables.node_properties, len(tables.keys))
    labels = [tables.label_sets[entry] for entry in tables.label_set]
    return dict(zip(tables.keys.to_pylist(), zip(labels, rows, strict=True), strict=True))


def relationships(tables):
    """[(start, type, end, properties)]"""
    keys = [*tables.keys.to_pylist(), *tables.existing]
    rows = _rows(tables.relationship_properties, len(tables.start))
    columns = zip(tables.start, tables.kind, tables.end, rows, strict=True)
    return [(keys[start], tables.types[kind], keys[end], row) for start, kind, end, row in columns]


def graph(tables):
    return nodes(tables), relationships(tables)


def pairs(tables):
    return [(start, end) for start, _, end, _ in relationships(tables)]


def column(tables, name):
    return tables.node_properties[name].to_pylist()


def _rows(columns, count):
    values = {name: array.to_pylist() for name, array in columns.items()}
    assert all(len(array) == count for array in values.values())
    return [{n: v[row] for n, v in values.items() if v[row] is not None} for row in range(count)]


def triples(tables):
    return [(start, kind, end) for start, kind, end, _ in relationships(tables)]


def labels(tables):
    """{key: "Label:Label"}"""
    return {key: ":".join(found) for key, (found, _) in nodes(tables).items()}
