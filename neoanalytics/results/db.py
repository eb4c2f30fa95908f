"""What `db` reports of the local database, and of the snapshots on this machine."""

from dataclasses import asdict, dataclass
from typing import Any

from neoanalytics import limits
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.store.cache import Summary
from neoanalytics.store.local import Status
from neoanalytics.views.blocks import Block, Text


@dataclass(frozen=True, kw_only=True, eq=False)
class DatabaseStatus(Result):
    """Whether the local database is up, how to reach it, and the disk that all snapshots take."""

    command = "db"

    status: Status
    home: str
    snapshots: Summary

    @property
    def title(self) -> str:
        return f"The local database is {'running' if self.status.running else 'stopped'}"

    def fields(self) -> dict[str, Any]:
        return asdict(self.status) | {"home": self.home} | _fields(self.snapshots)

    def to_frame(self) -> "pd.DataFrame":
        return pd.DataFrame([self.fields()])

    def blocks(self) -> list[Block]:
        status, folder = self.status, Text(f"Folder: {self.home}")
        snapshots = Text(self.snapshots.sentence())
        if not status.running:
            return [folder, Text("Any command starts it.", faint=True), snapshots]
        address = Text(f"Browser: {status.browser_url}"), Text(f"URI: {status.uri}")
        login = Text(f"User: {status.user}"), Text(f"Password: in {status.password_file}")
        return [*address, *login, folder, snapshots]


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
