"""Deleting the old graph in the transaction of the script that replaces it.

Neo4j copies a transaction's deleted nodes for every lookup in an index, so a script's lookups
would take time in proportion to the old graph. Its nodes therefore only lose their labels and
relationships at first. They are deleted at the end, or before a statement that could find them.
"""

import re
from typing import Any

import neo4j

from neoanalytics import cypher
from neoanalytics.loading.scripts import Statement
from neoanalytics.store.load.bolt import EVERYTHING, clear

_FEW_NODES = 2_000
"""Copying so many takes about as long as the lookup itself."""
_WITHOUT_A_LABEL = re.compile("AllNodes|IdSeek|CountStore|Dynamic")
"""The operators of a plan that can reach a node which has no label and no relationship."""


class OldGraph:
    """Out of a script's sight from the start, and gone once `delete` has been called."""

    def __init__(self, tx: neo4j.ManagedTransaction, nodes: int) -> None:
        self._tx, self._aside = tx, nodes > _FEW_NODES
        if not self._aside:
            clear(tx)
            return
        labels = tx.run(cypher.query("write/load_tokens")).single(strict=True)[0]
        tx.run(cypher.query("write/load_clear_relationships"), count=EVERYTHING).consume()
        for label in labels:
            tx.run(cypher.query("write/load_set_aside", label=cypher.name(label))).consume()
        tx.run(cypher.query("write/load_mark_old")).consume()

    def make_way_for(self, statement: Statement) -> None:
        """Delete it now, if `statement` could find its nodes. A plan does not show subqueries."""
        if self._aside and (statement.has_subquery or self._scans(statement)):
            self.delete()

    def delete(self) -> None:
        if self._aside:
            self._tx.run(cypher.query("write/load_clear_old")).consume()
        self._aside = False

    def _scans(self, statement: Statement) -> bool:
        if not statement.looks_up:
            return False
        text, rows = statement.lifted
        plan = self._tx.run(f"EXPLAIN {text}", {name: [] for name in rows}).consume().plan
        return plan is None or _reaches_any_node(plan)


def _reaches_any_node(plan: dict[str, Any]) -> bool:
    own = _WITHOUT_A_LABEL.search(plan["operatorType"])
    return bool(own) or any(map(_reaches_any_node, plan.get("children", ())))
