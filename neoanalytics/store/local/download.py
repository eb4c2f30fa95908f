"""Download jars with `mvn`, which honours the user's mirrors, or else with `jgo`."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from xml.sax.saxutils import escape

from neoanalytics import progress
from neoanalytics.errors import StoreError
from neoanalytics.parallel import map_batches
from neoanalytics.store.local.artifacts import Jar
from neoanalytics.store.local.platforms import rename

REPOSITORY = "NEOANALYTICS_MAVEN_REPOSITORY"

_THREADS = 6
_TIMEOUT_SECONDS = 30
_COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy"
_POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>neoanalytics</groupId><artifactId>jars</artifactId><version>1</version>
<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>3.6.1</version>
<configuration><artifactItems>{items}</artifactItems></configuration>
</plugin></plugins></build></project>"""


def download(jars: Sequence[Jar], folder: Path) -> None:
    """Put each jar at `jar.under(folder)`, unverified."""
    folder.mkdir(parents=True, exist_ok=True)
    repository = os.environ.get(REPOSITORY)
    maven = None if repository else shutil.which("mvn")
    if maven is not None:
        with suppress(OSError):  # such as the shell script `mvn` found on Windows
            if _with_maven(maven, jars, folder):
                return
        progress.note("mvn could not fetch Neo4j, so it is being fetched without mvn.")
    _with_jgo(jars, folder, repository)


def _with_maven(maven: str, jars: Sequence[Jar], folder: Path) -> bool:
    pom = _POM.format(items="\n".join(map(_artifact_item, jars)))
    (folder / "pom.xml").write_text(pom, encoding="utf-8")
    awaited = {jar.file_name for jar in jars}
    with (
        progress.task("Fetching Neo4j with mvn", len(awaited)) as advance,
        subprocess.Popen(
            [maven, "--batch-mode", _COPY],
            cwd=folder,
            env={"MAVEN_OPTS": "-XX:TieredStopAtLevel=1", **os.environ},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        ) as process,
    ):
        for line in process.stdout or ():
            if "Downloaded" in line or "Copying" in line:
                arrived = {name for name in awaited if name in line}
                awaited -= arrived
                advance(len(arrived))
    return process.returncode == 0


def _artifact_item(jar: Jar) -> str:
    fields = {
        "groupId": jar.group,
        "artifactId": jar.artifact,
        "version": jar.version,
        "classifier": jar.classifier,
        "outputDirectory": jar.group,
    }
    tags = (f"<{tag}>{escape(text)}</{tag}>" for tag, text in fields.items() if text)
    return f"<artifactItem>{''.join(tags)}</artifactItem>"


def _with_jgo(jars: Sequence[Jar], folder: Path, repository: str | None) -> None:
    from jgo.maven import MavenContext

    context = MavenContext(
        repo_cache=folder / "repository",
        remote_repos={"chosen": repository.rstrip("/")} if repository else None,
        timeout=_TIMEOUT_SECONDS,
    )

    def fetch(context: MavenContext, jar: Jar) -> None:
        component = context.project(jar.group, jar.artifact).at_version(jar.version)
        try:
            file = component.artifact(jar.classifier).resolve()
        except (OSError, RuntimeError) as error:
            # The error's own text holds the repository's address, which may hold a password.
            missing = isinstance(error, RuntimeError)
            cause = "the repository does not serve it" if missing else type(error).__name__
            raise StoreError(
                f"Could not download {jar.file_name} ({cause}). Check the network and run the "
                f"command again, which continues. To use a Maven mirror, set {REPOSITORY}."
            ) from error
        jar.under(folder).parent.mkdir(exist_ok=True)
        rename(file, jar.under(folder))

    map_batches(fetch, context, jars, description="Fetching Neo4j", threads=_THREADS)
