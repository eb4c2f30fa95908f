"""`schema`."""

from collections.abc import Sequence

from neoanalytics.analyses.base import Analyses
from neoanalytics.graph.projection import Projection
from neoanalytics.results.schema import Schema


class SchemaAnalyses(Analyses):
    def schema(self, *, label: str | Sequence[str] | None = None) -> Schema:
        """The labels, relationship types and properties, and which properties are attributes.

        With `label`, the properties are those of a projection with that option.
        """
        from neoanalytics.methods.projection.notes import value_notes

        projection = Projection.of(label=label)
        inventory = self._source.inventory(projection.label)
        return Schema.of(inventory, projection.parameters(), value_notes(inventory.census))
