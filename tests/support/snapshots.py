"""Everything in a database, in a form that can be compared."""


def snapshot(cypher):
    nodes = cypher("MATCH (n) RETURN elementId(n) AS id, labels(n) AS labels, n {.*} AS stored")
    links = cypher(
        "MATCH (a)-[r]->(b) RETURN elementId(a) AS a, type(r) AS type, elementId(b) AS b, r {.*}"
    )
    schema = cypher("SHOW INDEXES YIELD name") + cypher("SHOW CONSTRAINTS YIELD name")
    rows = [row | {"stored": sorted(row["stored"].items())} for row in nodes]
    return sorted(map(repr, rows + links + schema))
