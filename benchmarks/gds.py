"""The peer: a local database with Neo4j's Graph Data Science (GPL), fetched for benchmarks only."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from neoanalytics.store.local import LocalDatabase, jars

_LIST = Path(__file__).with_name("gds_jars.txt")


@contextmanager
def server_with_gds(home: Path) -> Iterator[LocalDatabase]:
    """A started local database in `home` with the `gds.*` procedures. It is stopped afterwards.

    GDS lives in `home/plugins`, so it survives the restart of a bulk load, and any command run
    with `NEOANALYTICS_HOME=home` uses this server. `NEOANALYTICS_HEAP` sets its memory.
    """
    local = LocalDatabase(home)
    local.stop()
    plugins = local.home / "plugins"
    plugins.mkdir(parents=True, exist_ok=True)
    for file in jars.provide(jars.read_list(_LIST)):
        shutil.copy(file, plugins / f"{file.parent.name}.{file.name}")
    (local.home / "extra.conf").write_text("dbms.security.procedures.unrestricted=gds.*\n")
    try:
        local.start()
        yield local
    finally:
        local.stop()
