"""Where a server's Neo4j Browser is."""

from urllib.parse import quote, urlsplit

from neoanalytics import cypher
from neoanalytics.errors import StoreError
from neoanalytics.store.connection import Connection


def browser_address(connection: Connection) -> str | None:
    """The address that opens Browser at this database's login, if it is known."""
    address = connection.browser_url or _advertised(connection)
    if address is None or "dbms=" in address or connection.uri is None:
        return address
    server = urlsplit(connection.uri)
    login = f"{server.scheme}://{connection.user}@{server.netloc}"
    address += f"{'&' if '?' in address else '?'}dbms={quote(login, safe=':/@')}"
    return address + (f"&db={quote(connection.database)}" if connection.database else "")


def _advertised(connection: Connection) -> str | None:
    """Ask the server. Its answer holds only if no proxy or container has moved its Bolt port."""
    if connection.uri is None or "+s" in connection.uri.partition(":")[0]:
        return None
    try:
        settings = dict(map(tuple, connection.read(cypher.query("extract/addresses"))))
    except StoreError:
        return None
    bolt, http = (
        str(settings.get(f"server.{name}.listen_address")).rpartition(":")[2]
        for name in ("bolt", "http")
    )
    server = urlsplit(connection.uri)
    if settings.get("server.http.enabled") != "true" or bolt != str(server.port or 7687):
        return None
    return f"http://{server.netloc.removesuffix(f':{server.port}')}:{http}/browser/"
