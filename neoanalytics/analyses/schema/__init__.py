"""The labels, relationship types and properties, and the model inferred from them.

The model has each label's key and caption, each property's kind, and the subjects that
are worth analysing. With `label`, the properties are those of a projection with that
option. `save_model` writes the model as TOML, and `model` is such a file, which overrules
what is inferred.

Source: this package's own rules, in docs/model.md.

>>> import neoanalytics as na
>>> na.demo().schema().to_dict()["model"]["subjects"]
['Person', 'Movie']
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.schema.options import SchemaOptions

COMMAND = Command(
    SchemaOptions,
    returns=".result.Schema",
    title="Schema",
    examples=("schema", "schema --label Movie --format json", "schema --save-model model.toml"),
    writes=False,
    panel="Data",
)
