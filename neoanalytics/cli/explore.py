"""`explore`."""

import threading
from contextlib import suppress
from functools import partial
from typing import Annotated, Any

import typer

from neoanalytics import progress
from neoanalytics.cli.analysis import with_options
from neoanalytics.cli.app import app, example
from neoanalytics.cli.options import ConnectionOptions, Debug, NamingOptions
from neoanalytics.options import WithLens


@app.command(
    epilog=example("explore", "explore --port 8000 --no-open --allow-write"),
    rich_help_panel="Start",
)
@with_options(WithLens, ConnectionOptions, NamingOptions)
def explore(
    port: Annotated[
        int,
        typer.Option(
            min=0, max=65535, metavar="P", show_default=False, help="Default: any free one."
        ),
    ] = 0,
    no_open: Annotated[bool, typer.Option("--no-open", help="Do not open a browser.")] = False,
    allow_write: Annotated[
        bool, typer.Option("--allow-write", help="Let the pages write results to Neo4j.")
    ] = False,
    debug: Debug = False,
    **given: Any,
) -> None:
    """Search the graph and ask the next question by clicking, in a web app on this machine."""
    from neoanalytics.api import connect
    from neoanalytics.graph.lens import Lens
    from neoanalytics.web.server import Server
    from neoanalytics.web.setting import Setting

    lens = Lens.of(**{name: given.pop(name) for name in WithLens.declared()})
    connection: dict[str, Any] = {name: str(value) for name, value in given.items() if value}
    setting = Setting(partial(connect, **connection), connection, lens.model, allow_write, debug)
    with suppress(KeyboardInterrupt), Server(setting, port) as server:
        print(server.address(lens.filters), flush=True)
        progress.note(
            "Keep this address to yourself: its token lets anyone here in. Ctrl-C ends it."
        )
        if not no_open:
            entry = server.address(lens.filters, once=True)
            threading.Thread(target=_open, args=[entry], daemon=True).start()
        server.run()


def _open(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        progress.note("No browser was found. Open the address in one.")
