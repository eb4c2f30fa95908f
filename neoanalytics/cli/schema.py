"""`schema`."""

from typing import TYPE_CHECKING, Any

from neoanalytics import progress
from neoanalytics.analyses.schema.options import SchemaOptions
from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import PageOptions
from neoanalytics.views.files import check_writable

if TYPE_CHECKING:
    from neoanalytics.api import Database
    from neoanalytics.results.base import Result


def schema(db: "Database", **given: Any) -> "Result":
    if path := given["save_model"]:
        check_writable(path)
    result = db.schema(**given)
    if path:
        progress.note(f"Saved the model {path}. Edit it, and give it to any command as --model.")
    return result


analysis(
    SchemaOptions,
    "schema",
    "schema --label Movie --format json",
    "schema --save-model model.toml",
    delivery=(PageOptions,),
    panel="Data",
    ask=schema,
)
