"""What `db` reports of the snapshots on this machine."""

from dataclasses import dataclass
from typing import Any

from neoanalytics import limits
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.results.loading import DatabaseStatus
from neoanalytics.store.cache import Summary
from neoanalytics.views.blocks import Block, Text


@dataclass(frozen=True, kw_only=True, eq=False)
class StatusWithSnapshots(DatabaseStatus):
    """The local database's status, and the disk that snapshots of any database take."""

    snapshots: Summary

    def fields(self) -> dict[str, Any]:
        return super().fields() | _fields(self.snapshots)

    def blocks(self) -> list[Block]:
        return [*super().blocks(), Text(self.snapshots.sentence())]


@dataclass(frozen=True, kw_only=True, eq=False)
class ClearedSnapshots(Result):
    """The bytes that deleting the snapshots freed, and what is left."""

    command = "db"

    freed: int
    left: Summary

    @property
    def title(self) -> str:
        if not self.freed:
            return "No snapshot was deleted"
        return f"Deleted {limits.DISK.spell(self.freed)} of snapshots"

    def fields(self) -> dict[str, Any]:
        return {"freed_bytes": self.freed} | _fields(self.left)

    def to_frame(self) -> "pd.DataFrame":
        return pd.DataFrame([self.fields()])

    def blocks(self) -> list[Block]:
        if not self.left.size:
            return [Text(self.left.sentence())]
        size = limits.DISK.spell(self.left.size)
        return [Text(f"{size} remain in {self.left.folder}. End other commands, and try again.")]


def _fields(snapshots: Summary) -> dict[str, Any]:
    return {
        "snapshots": snapshots.count,
        "snapshot_bytes": snapshots.size,
        "snapshot_budget": snapshots.budget,
        "snapshot_folder": snapshots.folder and str(snapshots.folder),
    }
