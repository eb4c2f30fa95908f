"""Who may come in, and what a page may ask. All of it goes to this test's own server."""

import os
import socket
from urllib.parse import urlencode

import psutil
import pytest

import neoanalytics as na
from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.web.questions import offered
from neoanalytics.web.server import Server
from neoanalytics.web.setting import Setting
from tests.support.hostile import HOSTILE
from tests.web.serving import Reader, hostile_and_endless, serving, until

EVERY_KIND = [
    "/",
    "/node?ego=k0",
    "/suggest?q=zoe",
    "/status",
    "/static/any.js",
    "/part/abstract/headlines?ego=k0",
    "/part/abstract/csv?ego=k0",
    "/nothing/here",
]


@pytest.fixture(scope="module")
def app():
    with serving(hostile_and_endless) as running:
        yield running


def test_it_listens_on_loopback_only(app):
    own = psutil.Process().net_connections("inet")
    listening = [c.laddr.ip for c in own if c.status == "LISTEN" and c.laddr[1] == app.server.port]
    assert listening == ["127.0.0.1"]


def test_a_busy_port_is_refused_with_the_remedy(app):
    with pytest.raises(na.InputError, match="another --port"):
        Server(Setting(na.demo), app.server.port)


def test_nothing_is_served_without_the_token(app):
    token = app.entry.rpartition("=")[2]
    wrong = [{}, {"token": ""}, {"token": token[:-1]}, {"token": token + "é"}]
    with app.stranger() as stranger:
        for path in EVERY_KIND:
            for query in wrong:
                response = stranger.get(f"{path}{'&' if '?' in path else '?'}{urlencode(query)}")
                assert response.status_code == 403
                assert "set-cookie" not in response.headers and token not in response.text
        forged = {"Cookie": f"neoanalytics-{app.server.port}={token[::-1]}"}
        assert stranger.get("/", headers=forged).status_code == 403


def test_the_token_becomes_a_cookie_that_no_script_or_other_site_gets(app):
    with app.stranger() as user:
        entered = user.get(app.entry)
        assert "HttpOnly" in entered.headers["set-cookie"]
        assert "SameSite=Strict" in entered.headers["set-cookie"]
        assert app.entry.rpartition("=")[2] not in entered.text
        assert user.get("/suggest?q=zoe").json()["nodes"]


def test_the_address_for_a_browser_works_once(app):
    once = app.server.address(once=True)
    with app.stranger() as first, app.stranger() as second:
        assert [first.get(once).status_code, second.get(once).status_code] == [200, 403]
        assert first.get("/").status_code == 200


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(app):
    port = app.server.port
    foreign = [
        *({"Host": host} for host in (f"example.org:{port}", "127.0.0.1", f"127.0.0.1:{port}.x")),
        *({"Origin": o} for o in ("http://example.org", "null", f"http://127.0.0.1:{port + 1}")),
    ]
    for headers in foreign:
        for path in (app.entry, *EVERY_KIND):
            assert app.client.get(path, headers=headers).status_code == 403
    for site in ("same-site", "cross-site"):
        assert app.client.get("/status", headers={"Sec-Fetch-Site": site}).status_code == 403
    own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
    assert app.client.get(app.entry, headers=own).status_code == 200
    assert app.client.delete("/part/roles/whole").status_code == 403  # it has no Origin


def test_every_response_has_the_strict_policy(app):
    with app.stranger() as stranger:
        for response in [stranger.get("/"), *map(app.client.get, EVERY_KIND)]:
            policy = response.headers["content-security-policy"]
            assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} < {
                *policy.split("; ")
            }
            assert "unsafe" not in policy and "*" not in policy
            assert response.headers["x-content-type-options"] == "nosniff"


def test_requests_are_bounded(app):
    own = {"Origin": app.base}
    assert app.client.get("/suggest", params={"q": "a" * 40_000}).status_code == 414
    assert app.client.get("/", headers={"X-Long": "a" * 50_000}).status_code == 431
    assert app.client.post("/", content=b"a" * 2_000, headers=own).status_code == 413
    assert app.client.post("/", content=iter([b"a"]), headers=own).status_code == 413
    many = app.part("/part/focus/whole", exemplar=["k0"] * 201)
    assert many.status_code == 400 and "200 nodes at most" in many.text
    with socket.create_connection(("127.0.0.1", app.server.port), timeout=30) as endless:
        endless.sendall(b"GET /" + b"a" * 90_000)
        assert endless.recv(100).startswith(b"HTTP/1.1 400")


def test_it_is_read_only(app):
    path = "/part/abstract/write?ego=k0"
    assert app.client.get(path).status_code == 405
    refused = app.client.post(path, headers={"Origin": app.base})
    assert refused.status_code == 403 and "--allow-write" in refused.text
    assert "data-write" not in app.part("/part/abstract/details?ego=k0").text


def test_a_page_names_no_file_scheduler_or_method(app, tmp_path):
    saved = tmp_path / "model.toml"
    for analysis, option in [
        ("schema", "save_model"),
        ("outliers", "model"),
        ("score", "communities"),
        ("anomalies", "scheduler"),
        ("outliers", "cypher"),
    ]:
        refused = app.part(f"/part/{analysis}/whole", **{option: saved})
        assert refused.status_code == 400 and f"the option {option!r}" in refused.text
    assert not saved.exists()
    for method in ("load", "runs", "write", "project", "__init__"):
        assert "no analysis" in app.part(f"/part/{method}/whole").text


def test_no_offered_option_takes_a_path():
    for analysis in ANALYSES:
        for option in offered(analysis).values():
            assert option.metavar not in ("FILE", "ADDRESS"), option.name
            assert not any(word in str(option.type) for word in ("Path", "Given")), option.name


def test_names_stay_text_in_chromium(app, page):
    reader = Reader(page, app)
    assert "token" not in reader.ready().url and page.evaluate("document.cookie") == ""
    reader.search(HOSTILE[0])
    assert reader.title == HOSTILE[0]
    assert HOSTILE[1] in page.inner_text(".card")
    assert reader.click(HOSTILE[1], ".card").url.endswith("ego=k1")
    reader.click(HOSTILE[1], ".heading")  # its label
    page.fill("#search", "img src")
    assert HOSTILE[1] in page.inner_text("[role=option] >> nth=0")
    for path, name in [("/search", "q"), ("/basket", "member"), ("/outliers", "where")]:
        reader.open(f"{path}?{urlencode({name: HOSTILE[1] + HOSTILE[0]})}")
        assert page.locator("img").count() == 0
    assert page.evaluate("window.hacked") is None
    page.evaluate("document.body.append(NA.html('script', {}, 'window.hacked = 1'))")
    assert page.evaluate("window.hacked") is None


def test_slow_work_shows_progress_blocks_nothing_and_can_be_stopped(app, page):
    reader = Reader(page, app)
    page.goto(f"{app.base}/roles")
    page.wait_for_selector(".working:has-text('Counting sheep') progress[value='0.25']")
    assert app.client.get("/suggest?q=zoe").json()["nodes"][0]["said"] == "k7"
    assert app.part("/part/abstract/headlines?ego=k3").status_code == 200
    before = workers()
    page.get_by_role("button", name="Stop").click()
    reader.ready()
    assert "Stopped" in reader.text
    until(lambda: before - workers(), seconds=20)
    page.get_by_role("button", name="Start again").click()
    page.wait_for_selector(".working:has-text('Counting sheep')")


@pytest.mark.slow
def test_work_that_nobody_awaits_gives_way(app, monkeypatch):
    monkeypatch.setattr("neoanalytics.web.workers._UNWANTED_SECONDS", 1.5)
    for seed in (0, 1):
        assert app.client.get(f"/part/roles/whole?seed={seed}").status_code == 202
    assert app.part("/part/faults/whole").status_code == 200


@pytest.mark.slow
def test_a_worker_that_dies_is_replaced(app):
    path = "/part/roles/whole?seed=2"
    until(lambda: "sheep" in app.client.get(path).text)
    for seat in app.server.workers._seats:
        if seat.job and seat.job.order.question.values == {"seed": 2}:
            seat.process._process.kill()
    assert "perhaps for lack of memory" in app.part(path).text
    assert app.part("/part/faults/brief").status_code == 200


def workers():
    return {child.pid for child in psutil.Process(os.getpid()).children()}
