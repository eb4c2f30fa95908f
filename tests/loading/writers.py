"""One typed graph in each format. A graph is as `plain.graph` gives it, with one label a node."""

import csv
import io
import json
import sqlite3
from contextlib import closing

import networkx as nx
import pandas as pd
from openpyxl import Workbook

NODE_COLUMNS = {"word": "string", "count": "long", "share": "double"}


def _rows(graph):
    nodes = [[key, own[0], *map(v.get, NODE_COLUMNS)] for key, (own, v) in graph[0].items()]
    return nodes, [[start, end, kind, v.get("word")] for start, kind, end, v in graph[1]]


def _csv(rows, delimiter=","):
    csv.writer(buffer := io.StringIO(), delimiter=delimiter).writerows(rows)
    return buffer.getvalue().encode()


def _tables(graph, keys, ends):
    nodes, links = _rows(graph)
    typed = [f"{name}:{kind}" for name, kind in NODE_COLUMNS.items()]
    return [[*keys, *typed], *nodes], [[*ends, "word:string"], *links]


def _two_files(keys, ends, delimiter=","):
    def write(graph):
        nodes, links = _tables(graph, keys, ends)
        return {"nodes.csv": _csv(nodes, delimiter), "links.csv": _csv(links, delimiter)}

    return write


def _xlsx(graph):
    book = Workbook(write_only=True)
    for rows in _tables(graph, ["id", "label"], ["source", "target", "type"]):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return {"graph.xlsx": buffer.getvalue()}


def _parquet(graph):
    nodes, links = _rows(graph)
    nodes = pd.DataFrame(nodes, columns=["id", "label", *NODE_COLUMNS]).astype({"count": "Int64"})
    links = pd.DataFrame(links, columns=["source", "target", "type", "word"])
    return {"nodes.parquet": nodes.to_parquet(), "links.parquet": links.to_parquet()}


def _apoc_csv(graph):
    nodes, links = _tables(graph, ["_id:id", "_labels:label"], ["_start:id", "_end:id", "_type"])
    rows = [[key, f":{label}", *rest, *[None] * 4] for key, label, *rest in nodes[1:]]
    rows += [[None] * 5 + row for row in links[1:]]
    return {"all.csv": _csv([nodes[0] + links[0], *rows])}


def _apoc_json(graph):
    rows = [
        {"type": "node", "id": key, "labels": own, "properties": values}
        for key, (own, values) in graph[0].items()
    ]
    rows += [
        {"type": "relationship", "id": place, "label": kind, "properties": values}
        | {"start": {"id": start}, "end": {"id": end}}
        for place, (start, kind, end, values) in enumerate(graph[1])
    ]
    return {"all.json": "\n".join(map(json.dumps, rows)).encode()}


def _networkx(graph, type_name="type"):
    found = nx.MultiDiGraph()
    found.add_nodes_from((key, {"labels": own[0], **v}) for key, (own, v) in graph[0].items())
    found.add_edges_from((a, b, {type_name: kind, **v}) for a, kind, b, v in graph[1])
    return found


def _by_networkx(name, write, type_name="type"):
    def written(graph):
        write(_networkx(graph, type_name), buffer := io.BytesIO())
        return {name: buffer.getvalue()}

    return written


def _node_link(graph):
    return {"graph.json": json.dumps(nx.node_link_data(_networkx(graph), edges="edges")).encode()}


def _pajek(graph):
    number = {key: place for place, key in enumerate(graph[0], 1)}
    lines = [f"*Vertices {len(number)}", *(f'{at} "{key}"' for key, at in number.items())]
    for kind in sorted({kind for _, kind, _, _ in graph[1]}):
        lines.append(f'*Arcs :1 "{kind}"')
        lines += [f"{number[a]} {number[b]} 1" for a, own, b, _ in graph[1] if own == kind]
    return {"graph.net": "\n".join(lines).encode()}


def _gdf(graph):
    nodes, links = _rows(graph)
    head = "nodedef>name,labels VARCHAR,word VARCHAR,count INT,share DOUBLE\n"
    middle = "edgedef>node1,node2,label VARCHAR,word VARCHAR\n"
    return {"graph.gdf": head.encode() + _csv(nodes) + middle.encode() + _csv(links)}


def _shell(graph):
    def printed(header, rows):
        cells = (["NULL" if v is None else _printed(v) for v in row] for row in rows)
        return "".join(", ".join(row) + "\n" for row in [header, *cells]).encode()

    nodes, links = _rows(graph)
    return {
        "n.txt": printed(["id(n)", "labels(n)", *(f"n.{name}" for name in NODE_COLUMNS)], nodes),
        "r.txt": printed(["id(a)", "id(b)", "type(r)", "r.word"], links),
    }


def _printed(value):
    if isinstance(value, float):
        return f"{value:.17E}".replace("+", "")
    return json.dumps(value, ensure_ascii=False)


def _sqlite(graph):
    nodes, links = _rows(graph)
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE nodes (id PRIMARY KEY, label, word, count, share)")
        database.execute("CREATE TABLE edges (source, target, type, word)")
        database.executemany("INSERT INTO nodes VALUES (?, ?, ?, ?, ?)", nodes)
        database.executemany("INSERT INTO edges VALUES (?, ?, ?, ?)", links)
        database.commit()
        return {"graph.db": database.serialize()}


def _triples(name):
    return lambda graph: {name: "".join("\t".join(row[:3]) + "\n" for row in graph[1]).encode()}


WHOLE = {
    "CSV": _two_files(["id", "label"], ["source", "target", "type"]),
    "neo4j-admin": _two_files([":ID", ":LABEL"], [":START_ID", ":END_ID", ":TYPE"], "\t"),
    "Neptune": _two_files(["~id", "~label"], ["~from", "~to", "~label"]),
    "xlsx": _xlsx,
    "Parquet": _parquet,
    "APOC CSV": _apoc_csv,
    "APOC JSON": _apoc_json,
    "node-link JSON": _node_link,
    "GraphML": _by_networkx("graph.graphml", nx.write_graphml_xml),
    "GEXF": _by_networkx("graph.gexf", nx.write_gexf, "label"),
    "GML": _by_networkx("graph.gml", nx.write_gml),
}
"""The formats that hold labels and properties."""

DATABASES_AND_DUMPS = {"SQLite": _sqlite, "cypher-shell": _shell, "GDF": _gdf}
"""More of those, whose speed is measured apart."""

TIES_ONLY = {"Pajek": _pajek, "SIF": _triples("graph.sif"), "triples": _triples("facts.tsv")}
