"""A seeded shop as a stranger would model it: no `id`, no `name`, and numbers stored as text."""

import random
from dataclasses import dataclass

import networkx as nx
import pandas as pd

import neoanalytics as na
from neoanalytics.cypher import name as quoted

COUNTRIES = ["France", "Chile", "Japan"]
FIRST, LAST = ["Ana", "Bo", "Cy", "Di", "Ed", "Flo"], ["Reed", "Stone", "Vale", "Wu", "Ode", "Ito"]
CAPTIONS = {"companyName", "productName", "firstName", "lastName", "shelfName"}
REGULAR, FAVOURITE = "Trader 0", "Ware 0"


@dataclass(frozen=True)
class Shop:
    nodes: dict
    """By a key that only files need: the label and the properties."""
    relationships: list
    """Start, type and end."""

    def renamed(self, names):
        """With each label, type and property that `names` holds under its other name."""
        nodes = {
            key: (names[label], {names.get(prop, prop): value for prop, value in own.items()})
            for key, (label, own) in self.nodes.items()
        }
        return Shop(nodes, [(a, names[kind], b) for a, kind, b in self.relationships])

    def names(self):
        """Every label, type and property that is no caption."""
        properties = {prop for _, own in self.nodes.values() for prop in own} - CAPTIONS
        labels = {label for label, _ in self.nodes.values()}
        return sorted(labels | properties | {kind for _, kind, _ in self.relationships})

    def frames(self):
        rows = [{":ID": key, ":LABEL": label, **own} for key, (label, own) in self.nodes.items()]
        ties = pd.DataFrame(self.relationships, columns=[":START_ID", ":TYPE", ":END_ID"])
        return pd.DataFrame(rows), ties

    def graph(self):
        return na.from_frames(*self.frames())

    def network(self):
        network = nx.MultiDiGraph()
        network.add_nodes_from((k, {"label": x, **own}) for k, (x, own) in self.nodes.items())
        network.add_edges_from((a, b, {"type": kind}) for a, kind, b in self.relationships)
        return network

    def store(self, cypher):
        """In Neo4j, where no node has an `id`."""
        ids = {}
        for label in dict.fromkeys(label for label, _ in self.nodes.values()):
            rows = [[key, own] for key, (x, own) in self.nodes.items() if x == label]
            query = f"UNWIND $rows AS row CREATE (n:{quoted(label)}) SET n = row[1]"
            made = cypher(f"{query} RETURN row[0] AS key, elementId(n) AS id", rows=rows)
            ids |= {row["key"]: row["id"] for row in made}
        for kind in {kind for _, kind, _ in self.relationships}:
            cypher(
                "UNWIND $rows AS row MATCH (a), (b) WHERE elementId(a) = row[0] AND "
                f"elementId(b) = row[1] CREATE (a)-[:{quoted(kind)}]->(b)",
                rows=[[ids[a], ids[b]] for a, own, b in self.relationships if own == kind],
            )


def shop(seed=0):
    """Customers mostly buy from their country's shelf. Trader 0 buys most, and always Ware 0."""
    r, nodes, ties = random.Random(seed), {}, []
    for shelf in range(3):
        nodes[f"s{shelf}"] = "Shelf", {"shelfName": f"Aisle {'ABC'[shelf]}"}
    for ware in range(45):
        own = {
            "productName": f"Ware {ware}",
            "sku": f"W-{ware:03}",
            "price": f"{r.uniform(1, 90):.2f}",
        }
        nodes[f"p{ware:02}"] = "Product", own | {"organic": r.random() < 0.3}
        ties.append((f"p{ware:02}", "PART_OF", f"s{ware % 3}"))
    for clerk in range(6):
        own = {
            "firstName": FIRST[clerk],
            "lastName": LAST[clerk],
            "title": ["Clerk", "Boss"][clerk < 1],
        }
        nodes[f"e{clerk}"] = "Employee", own
    number = 10_000
    for buyer in range(36):
        code, home = f"{'KLMNPQ'[buyer // 6]}{'ZYXWVU'[buyer % 6]}BUY", buyer % 3
        nodes[f"c{buyer:02}"] = (
            "Customer",
            {
                "companyName": f"Trader {buyer}",
                "contactName": f"{FIRST[buyer // 6]} {LAST[buyer % 6]}",
                "account": code,
                "country": COUNTRIES[home],
                "zip": f"0{r.randrange(3)}000",
                "remarks": " ".join(r.choices(LAST, k=12)),
            },
        )
        for _ in range(r.randrange(3, 7) if buyer else 16):
            key, number = f"o{number}", number + 1
            day = f"{r.randrange(1, 29):02}/{r.randrange(1, 13):02}/2020"
            own = {"serial": number, "account": code, "placed": day, "freight": f"{r.random():.2f}"}
            nodes[key] = "Order", own
            wares = {
                r.randrange(15) * 3 + (home if r.random() < 0.9 else r.randrange(3)) for _ in "ab"
            }
            ties += [(f"c{buyer:02}", "PURCHASED", key), (f"e{r.randrange(6)}", "SOLD", key)]
            ties += [(key, "ORDERS", f"p{ware:02}") for ware in wares | (set() if buyer else {0})]
    return Shop(nodes, sorted(ties))
