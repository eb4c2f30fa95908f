"""Where a server's Neo4j Browser is. Without one that answers, results show the query instead."""

from urllib.parse import quote, urlsplit
from weakref import WeakKeyDictionary

from neoanalytics import cypher
from neoanalytics.store.connection import Connection
from neoanalytics.store.local.process import answers
from neoanalytics.store.login import is_aura

_HOSTED = "https://browser.neo4j.io/"
_KNOCK_SECONDS = 0.5
_found: WeakKeyDictionary[Connection, str | None] = WeakKeyDictionary()


def browser_address(connection: Connection) -> str | None:
    """The address that opens Browser at this database's login, if it is known."""
    if not connection.browser_url and connection not in _found:
        _found[connection] = _discovered(connection)
    address = connection.browser_url or _found[connection]
    if address is None or "dbms=" in address or connection.uri is None:
        return address
    server = urlsplit(connection.uri)
    login = f"{server.scheme.replace('+ssc', '+s')}://{connection.user}@{server.netloc}"
    address += f"{'&' if '?' in address else '?'}dbms={quote(login, safe=':/@')}"
    return address + (f"&db={quote(connection.database)}" if connection.database else "")


def _discovered(connection: Connection) -> str | None:
    """Ask the server. Its answer holds only if no proxy or container has moved its Bolt port."""
    if connection.uri is None:
        return None
    if is_aura(connection.uri):
        return _HOSTED
    server = urlsplit(connection.uri)
    if server.scheme.endswith("+ssc"):  # a web browser would not trust its certificate
        return None
    settings = dict(map(tuple, connection.read_if_allowed(cypher.query("extract/addresses"))))
    web = "https" if server.scheme.endswith("+s") else "http"
    bolt, port = (
        str(settings.get(f"server.{name}.listen_address")).rpartition(":")[2]
        for name in ("bolt", web)
    )
    if settings.get(f"server.{web}.enabled") != "true" or bolt != str(server.port or 7687):
        return None
    host = server.netloc.removesuffix(f":{server.port}")
    # Many servers let only Bolt through their firewall.
    is_open = port.isdecimal() and answers(int(port), str(server.hostname), _KNOCK_SECONDS)
    return f"{web}://{host}:{port}/browser/" if is_open else None
