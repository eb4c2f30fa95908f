"""The result of `runs`."""

import json
from dataclasses import asdict, dataclass, fields
from typing import Any

import pandas as pd

from neoanalytics.language.words import counted
from neoanalytics.results.base import Result
from neoanalytics.store.runs import RunRecord
from neoanalytics.views.blocks import Block, Query, Table, Text

_UNFINISHED = (
    "An unfinished run is being written, or was cut off, and may hold old and new values. "
    "Run its command again, or drop it."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Runs(Result):
    """Written runs: all of them, or the one that was shown or dropped."""

    command = "runs"

    action: str
    runs: tuple[RunRecord, ...]

    @property
    def title(self) -> str:
        if self.action == "list":
            return counted(len(self.runs), "written run")
        return f"{'Dropped the run' if self.action == 'drop' else 'The run'} {self.runs[0].name}"

    def fields(self) -> dict[str, Any]:
        return {"runs": self.runs}

    def to_frame(self) -> pd.DataFrame:
        columns = [field.name for field in fields(RunRecord)]
        return pd.DataFrame([asdict(run) for run in self.runs], columns=columns)

    def blocks(self) -> list[Block]:
        if not self.runs:
            return [Text("Add --write to an analysis to make one.", faint=True)]
        run = self.runs[0]
        if self.action == "drop":
            return [Text(f"Its properties are gone: {', '.join(run.properties) or 'it had none'}.")]
        blocks = self._list() if self.action == "list" else _details(run)
        if any(run.status != "complete" for run in self.runs):
            blocks.append(Text(_UNFINISHED))
        return blocks

    def _list(self) -> list[Block]:
        rows = [
            (r.name, r.command, r.status, r.written, ", ".join(r.properties)) for r in self.runs
        ]
        return [Table(("Name", "Command", "Status", "Written", "Properties"), rows)]


def _details(run: RunRecord) -> list[Block]:
    rows = [
        ("Command", run.command),
        ("Status", run.status),
        ("Parameters", json.dumps(run.parameters, ensure_ascii=False)),
        ("Properties", ", ".join(run.properties)),
        ("Written", f"{run.written} by neoanalytics {run.version}, format {run.format}"),
    ]
    return [Table(("Field", "Value"), rows), *([Query(run.query)] if run.query else [])]
