"""`schema`."""

import os
from collections.abc import Sequence

from neoanalytics.analyses.base import Analyses
from neoanalytics.errors import LimitError
from neoanalytics.graph.model import Structure
from neoanalytics.graph.projection import Projection
from neoanalytics.model.view import NoNodesError, bookkeeping_notes
from neoanalytics.results.model import ModelReport
from neoanalytics.results.schema import Schema


class SchemaAnalyses(Analyses):
    def schema(
        self,
        *,
        label: str | Sequence[str] | None = None,
        model: str | os.PathLike[str] | None = None,
        save_model: str | os.PathLike[str] | None = None,
    ) -> Schema:
        """The labels, relationship types and properties, and the model inferred from them.

        With `label`, the properties are those of a projection with that option. `save_model`
        writes the model as TOML, and `model` is such a file, which overrules what is inferred.
        """
        from neoanalytics.methods.projection.notes import value_notes

        projection = Projection.of(label=label, model=model)
        try:
            structure = self._source.structure(projection.lens)
        except LimitError:
            structure = self._source.structure(projection.lens, unread=True)
        except NoNodesError:
            structure = Structure((), {}, {})
        inventory = self._source.inventory(projection.label, projection.lens)
        known, notes = self._source.model(projection.lens), value_notes(inventory.census)
        report = ModelReport(known, structure)
        schema = Schema.of(
            inventory, projection.parameters(), bookkeeping_notes(known) + notes, report
        )
        if save_model is not None:
            schema.save_model(os.fspath(save_model))
        return schema
