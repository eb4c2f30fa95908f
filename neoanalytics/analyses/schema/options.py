"""The options of `schema`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import File, Model, Names, WithFindings


class SchemaOptions(WithFindings, command="schema"):
    """What the graph holds, and what was inferred about it: names, kinds and subjects."""

    _: KW_ONLY
    label: Annotated[
        Names, Option("Only the properties of these nodes.", "LABEL", repeatable=True)
    ] = None
    model: Model = None
    save_model: Annotated[
        File, Option("Write the model as TOML, for --model.", "FILE", kind="file", recorded="never")
    ] = None
