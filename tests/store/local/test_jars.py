"""Fetching jars without mvn, from a Maven repository served on loopback."""

import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from neoanalytics.errors import StoreError
from neoanalytics.store.local import download, jars

CONTENTS = {
    "/org/example/first/1.0/first-1.0.jar": b"first" * 9000,
    "/org/example/second/2.0/second-2.0-linux.jar": b"second" * 9000,
}
FIRST, SECOND = CONTENTS
JARS = [
    jars.Jar(hashlib.sha256(CONTENTS[FIRST]).hexdigest(), "org.example", "first", "1.0"),
    jars.Jar(hashlib.sha256(CONTENTS[SECOND]).hexdigest(), "org.example", "second", "2.0", "linux"),
]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.server.files.get(self.path)
        if body is None:
            self.send_error(404)
            return
        self.server.asked.append(self.path)
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if self.path == self.server.cut_off else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def repository(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked, server.cut_off = dict(CONTENTS), [], None
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("NEOANALYTICS_MAVEN_REPOSITORY", server.url)
        monkeypatch.setenv("NEOANALYTICS_JAR_CACHE", str(tmp_path / "jars"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


def provided():
    return [path.read_bytes() for path in jars.provide(JARS)]


def test_racing_commands_fetch_each_jar_once(repository):
    with ThreadPoolExecutor(2) as pool:
        racers = [pool.submit(provided) for _ in range(2)]
    assert [racer.result() for racer in racers] == [list(CONTENTS.values())] * 2
    assert provided() == list(CONTENTS.values())
    assert sorted(repository.asked) == [FIRST, SECOND]


def test_an_interrupted_download_continues(repository):
    repository.cut_off = SECOND
    with pytest.raises(StoreError, match=r"second-2\.0-linux\.jar.*again"):
        provided()
    repository.cut_off = None
    assert provided() == list(CONTENTS.values())
    assert repository.asked.count(FIRST) == 1


def test_what_a_killed_download_left_is_sorted_out(repository, tmp_path):
    incoming = tmp_path / "jars" / "incoming"
    left = {
        JARS[0].under(incoming): CONTENTS[FIRST],
        incoming / "repository" / SECOND[1:]: CONTENTS[SECOND][:100],
    }
    for path, content in left.items():
        path.parent.mkdir(parents=True)
        path.write_bytes(content)
    assert provided() == list(CONTENTS.values())
    assert repository.asked == [SECOND] and not incoming.exists()


def test_a_jar_with_another_sum_is_never_kept(repository, tmp_path):
    repository.files[FIRST] = b"something else"
    with pytest.raises(StoreError, match=r"first-1\.0\.jar does not match its SHA-256"):
        provided()
    assert [path.name for path in tmp_path.rglob("*.jar")] == [JARS[1].file_name]


def test_a_jar_damaged_in_the_cache_is_fetched_again(repository):
    jars.provide(JARS)[0].write_bytes(b"damaged")
    assert provided() == list(CONTENTS.values())


def test_a_missing_jar_is_named_but_the_repositorys_password_is_not(repository, monkeypatch):
    del repository.files[FIRST]
    monkeypatch.setenv("NEOANALYTICS_MAVEN_REPOSITORY", repository.url.replace("//", "//me:hush@"))
    with pytest.raises(StoreError, match=r"first-1\.0\.jar") as failure:
        provided()
    assert "hush" not in str(failure.value)


@pytest.mark.parametrize("maven", [None, "#!/bin/sh\nexit 1\n"], ids=["no mvn", "broken mvn"])
def test_jgo_fetches_where_mvn_does_not(repository, tmp_path, monkeypatch, maven):
    if maven:
        (tmp_path / "mvn").write_text(maven)
        (tmp_path / "mvn").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("NEOANALYTICS_MAVEN_REPOSITORY")
    with_jgo = download._with_jgo
    monkeypatch.setattr(download, "_with_jgo", lambda *given: with_jgo(*given[:2], repository.url))
    assert provided() == list(CONTENTS.values())


@pytest.mark.parametrize("path", sorted(jars.LISTS.iterdir()), ids=lambda path: path.stem)
def test_a_shipped_list_has_the_server_and_browser_and_a_sum_for_each_jar(path):
    listed = jars.read_list(path)
    assert {"neo4j", "neo4j-browser"} <= {jar.artifact for jar in listed}
    assert all(len(bytes.fromhex(jar.sha256)) == 32 for jar in listed)
    assert len({jar.under(path) for jar in listed}) == len(listed)
