"""Credentials files, saying which database is in use, and Browser's address."""

import socket
from types import SimpleNamespace

import pytest

import neoanalytics as na
from neoanalytics.store import browser, login
from neoanalytics.store.connection import Connection
from tests.store.test_connection import one_message
from tests.support.cli import run

AURA = """\
# A comment, as the downloaded file has
NEO4J_URI={uri}
NEO4J_USERNAME=neo4j
NEO4J_PASSWORD={password}
NEO4J_DATABASE=neo4j
AURA_INSTANCEID=0a1b2c3d
AURA_INSTANCENAME=My instance
"""
NAME = "Neo4j-0a1b2c3d-Created-2026-01-31.txt"
ELSEWHERE = "neo4j://127.0.0.1:1"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def credentials(server, tmp_path):
    (file := tmp_path / NAME).write_text(AURA.format(uri=server.uri, password=server.password))
    return file


def test_the_downloaded_file_chooses_the_server(emptied, cypher, credentials, server):
    cypher("CREATE ({id: 'mine'})-[:T]->({id: 'yours'})")
    outcome = run("profile", "--ego", "mine", "--format", "json", "--env-file", credentials)
    assert outcome.json()["ego"] == "mine" and "Using" not in outcome.stderr
    with na.connect(env_file=credentials) as db:
        assert db.profile("yours").sequences


def test_the_file_wins_over_the_environment_and_says_so(credentials, server):
    other = {"NEO4J_URI": ELSEWHERE, "NEO4J_PASSWORD": "other", "NEO4J_DATABASE": "other"}
    outcome = run("runs", "list", "--env-file", NAME, env=other)
    assert outcome.exit_code == 0 and f"Using {server.uri} from {NAME}" in outcome.stderr
    assert server.password not in outcome.stderr + outcome.stdout
    one_message(run("runs", "list", "--env-file", NAME, "--database", "none"), 1, "--database")
    one_message(run("runs", "list", "--env-file", NAME, "--user", "nobody"), 1, f"in {NAME}")


def test_a_password_is_inherited_unless_it_is_another_servers(tmp_path, monkeypatch):
    (file := tmp_path / "a.env").write_text("NEO4J_URI=bolt://127.0.0.1:2\n")
    monkeypatch.setenv("NEO4J_PASSWORD", "secret")
    assert login.variables(file, None)["NEO4J_PASSWORD"] == "secret"
    monkeypatch.setenv("NEO4J_URI", ELSEWHERE)
    assert login.variables(file, None) == {"NEO4J_URI": "bolt://127.0.0.1:2"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line", ["NEO4J_PASSWORD={}", "export NEO4J_PASSWORD='{}'"])
def test_a_password_arrives_as_it_is_written(tmp_path, encoding, line):
    password = "-a${HOME}$b#c=é_"
    text = f"{line.format(password)}\r\nnot a setting\r\nNEO4J_URI={ELSEWHERE}\r\n"
    (file := tmp_path / "a.env").write_bytes(text.encode(encoding))
    assert login.read_env_file(file) == {"NEO4J_PASSWORD": password, "NEO4J_URI": ELSEWHERE}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "No such file"),
        (b"", "no NEO4J_URI"),
        (b"NEO4J_PASSWORD=secret\n", "no NEO4J_URI"),
        (b"NEO4J_PASSWORD='secret\n", "line for NEO4J_PASSWORD"),
        (b"\x89PNG secret", "not UTF-8"),
    ],
)
def test_a_bad_file_never_leads_to_the_local_database(tmp_path, content, words):
    if content is not None:
        (tmp_path / "a.env").write_bytes(content)
    outcome = run("runs", "list", "--env-file", "a.env")
    one_message(outcome, 2, "a.env", words)
    assert "secret" not in outcome.stderr


@pytest.fixture
def local(server, monkeypatch):
    """`local(*arguments)` runs a command for which `server` stands in as the local database."""
    from neoanalytics.store.local import LocalDatabase, Status

    status = Status(True, server.uri, server.user, "", server.browser_url)
    monkeypatch.setattr(LocalDatabase, "start", lambda _: status)
    monkeypatch.setattr(LocalDatabase, "password", lambda _: server.password)
    return lambda *arguments, **env: run("runs", "list", *arguments, env=env).stderr


def test_the_demo_is_always_named(demo, local):
    """As after `source FILE`, whose variables no command sees."""
    assert "holds the demo" in local() and "--env-file" in local()


def test_the_local_database_is_named_if_there_are_signs_of_another(
    emptied, cypher, local, tmp_path
):
    cypher("CREATE (:Person)-[:ACTED_IN]->(:Movie)")
    (tmp_path / ".env").write_text("OTHER=setting\n")
    assert local() == ""
    assert "local database. NEO4J_PASSWORD is set" in local(NEO4J_PASSWORD="secret")
    assert "A login is given" in local("--user", "analyst")
    for name in (NAME, ".env"):
        (tmp_path / name).write_text(AURA.format(uri=ELSEWHERE, password="secret"))
        assert f"add --env-file {name}." in local() and "secret" not in local()


def test_a_variable_is_named_if_a_file_here_has_another_server(cli, server, credentials):
    assert cli("runs", "list").stderr == ""
    credentials.write_text(AURA.format(uri=ELSEWHERE, password="secret"))
    assert f"Using {server.uri} from NEO4J_URI" in cli("runs", "list").stderr
    assert cli("runs", "list", "--uri", server.uri).stderr == ""


def test_aura_links_to_the_hosted_browser():
    aura = Connection.__new__(Connection)  # its host is never dialled
    aura.uri, aura.user, aura.database = "neo4j+s://0a1b.databases.neo4j.io", "neo4j", "films"
    assert browser.browser_address(aura) == (
        "https://browser.neo4j.io/?dbms=neo4j%2Bs://neo4j@0a1b.databases.neo4j.io&db=films"
    )


def test_a_link_is_given_only_where_browser_answers(emptied, cypher, cli, server, relay):
    cypher("CREATE ({id: 'a'})-[:T]->({id: 'b'})")
    unset = {"NEOANALYTICS_BROWSER_URL": ""}
    moved = cli("abstract", "--ego", "a", "--uri", relay.uri(), env=unset).stdout
    assert "MATCH" in moved and "Open in Neo4j Browser" not in moved
    (ports,) = cypher("SHOW SETTINGS 'server.bolt.listen_address' YIELD value")
    if server.uri.endswith(ports["value"]):  # a container has moved it
        assert f"{server.browser_url}?dbms=" in cli("abstract", "--ego", "a", env=unset).stdout


def test_a_closed_http_port_gives_no_link():
    with socket.socket() as http:
        http.bind(("127.0.0.1", 0))
        port = http.getsockname()[1]
        settings = {
            "server.http.enabled": "true",
            "server.http.listen_address": f":{port}",
            "server.bolt.listen_address": ":7687",
        }
        connection = SimpleNamespace(uri="neo4j://127.0.0.1")
        connection.read_if_allowed = lambda _: settings.items()
        assert browser._discovered(connection) is None
        http.listen()
        assert browser._discovered(connection) == f"http://127.0.0.1:{port}/browser/"
