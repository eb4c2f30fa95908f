"""`schema`."""

from pathlib import Path

from neoanalytics import progress
from neoanalytics.analyses.schema.model import ModelReport
from neoanalytics.analyses.schema.options import SchemaOptions
from neoanalytics.analyses.schema.result import Schema
from neoanalytics.analyses.shared.base import projection_of
from neoanalytics.errors import LimitError
from neoanalytics.graph.measures import Quantities
from neoanalytics.graph.model import Structure
from neoanalytics.graph.source import Source
from neoanalytics.methods.projection.notes import value_notes
from neoanalytics.model.view import NoNodesError, bookkeeping_notes
from neoanalytics.views.files import check_writable


def schema(source: Source, asked: SchemaOptions) -> Schema:
    if asked.save_model is not None:
        check_writable(Path(asked.save_model))
    projection = projection_of(asked)
    quantities = Quantities()
    try:
        structure = source.structure(projection.lens)
        quantities = source.quantities(projection.lens)
    except LimitError:
        structure = source.structure(projection.lens, unread=True)
    except NoNodesError:
        structure = Structure((), {}, {})
    inventory = source.inventory(projection.label, projection.lens)
    known, notes = source.model(projection.lens), value_notes(inventory.census)
    report = ModelReport(known, structure, quantities)
    schema = Schema.of(inventory, projection.parameters(), bookkeeping_notes(known) + notes, report)
    if asked.save_model is not None:
        schema.save_model(path := Path(asked.save_model))
        progress.note(f"Saved the model {path}. Edit it, and give it to any command as --model.")
    return schema
