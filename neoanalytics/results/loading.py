"""What `load` reports."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from neoanalytics.findings import Finding
from neoanalytics.language.words import counted, listing
from neoanalytics.loading.options import DEFAULT_LABEL
from neoanalytics.on_demand import OnDemand, pd
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Table, Text

if TYPE_CHECKING:
    from neoanalytics.loading import tables as loaded
else:
    loaded = OnDemand("neoanalytics.loading.tables")


@dataclass(frozen=True, kw_only=True, eq=False)
class Load(Result):
    """How much was loaded. What the database held before is not counted."""

    command = "load"

    nodes: int
    relationships: int
    labels: dict[str, int]
    relationship_types: dict[str, int]
    plan: tuple["loaded.Step", ...] = ()
    """How each table was read."""
    symmetric: tuple[str, ...] = ()
    """The types that their source declared undirected."""
    dry_run: bool = False
    """Whether nothing was written."""

    @property
    def title(self) -> str:
        if self.dry_run and any(step.nodes is None for step in self.plan):
            return f"Would run {counted(len(self.plan), 'script')}"
        return (
            f"{'Would load' if self.dry_run else 'Loaded'} {counted(self.nodes, 'node')} "
            f"and {counted(self.relationships, 'relationship')}"
        )

    def found(self) -> list[Finding]:
        said = (
            {"dry_run": "Nothing was written. Leave out --dry-run to load."} if self.dry_run else {}
        )
        if self.symmetric:
            said["undirected"] = f"These ties have no direction: {listing(self.symmetric)}."
        if [*self.labels] == [DEFAULT_LABEL] and not self.parameters.get("label"):
            said["no_label"] = (
                "Nothing says what these nodes are, so findings will call them nodes. To name "
                "them, load with a label such as --label Person."
            )
        if self.nodes and not self.relationships and not self.parameters.get("append"):
            said["no_ties"] = "The nodes have no relationships yet, and every analysis needs some."
        return [Finding(text, kind, command="neoanalytics schema") for kind, text in said.items()]

    def fields(self) -> dict[str, Any]:
        return {
            "nodes": self.nodes,
            "relationships": self.relationships,
            "labels": self.labels,
            "relationship_types": self.relationship_types,
            "symmetric": self.symmetric,
            "plan": self.plan,
        }

    def to_frame(self) -> "pd.DataFrame":
        return pd.DataFrame([{"nodes": self.nodes, "relationships": self.relationships}])

    def blocks(self) -> list[Block]:
        counts = {
            ("Label", "Nodes"): self.labels,
            ("Type", "Relationships"): self.relationship_types,
        }
        tables = [Table(columns, list(rows.items())) for columns, rows in counts.items() if rows]
        folders = {step.table[: step.table.rfind("/") + 1] for step in self.plan}
        shared = folders.pop() if len(folders) == 1 else ""
        lines = [f"{step.table.removeprefix(shared)}: {step.reading}" for step in self.plan]
        return [*map(Text, lines), *tables]
