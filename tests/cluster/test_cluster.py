"""A real scheduler and two worker processes on loopback give the local results."""

import socket
import sys
import threading
from functools import partial

import pytest

import neoanalytics as na
from benchmarks.dask_processes import running_cluster
from neoanalytics import cluster as on_dask
from neoanalytics.parallel import map_batches
from neoanalytics.store.source import Neo4jSource
from tests.cluster import work

CO_STARS = ("--via", "ACTED_IN,~ACTED_IN", "--attribute-via", "ACTED_IN.genres")
EXEMPLARS = ("--exemplar", "Meg Ryan", "--exemplar", "Tom Hanks", "--exemplar", "Billy Crystal")


@pytest.fixture(scope="module")
def cluster(server, tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("dask"), 2, server.environment) as running:
        yield running


def test_outcomes_keep_their_order_and_come_from_both_workers(cluster):
    batches = [(number, -number) for number in range(24)]
    outcomes = map_batches(work.slow_product, 2, batches, scheduler=cluster.address)
    assert [product for product, _ in outcomes] == [[2 * a, 2 * b] for a, b in batches]
    assert {pid for _, pid in outcomes} == {worker.pid for worker in cluster.workers}
    assert map_batches(work.slow_product, 2, [], scheduler=cluster.address) == []


def test_our_errors_come_back_as_they_are(cluster):
    with pytest.raises(na.InputError, match="Refused on a worker"):
        map_batches(work.refuse, None, [1, 2], scheduler=cluster.address)


def test_workers_of_another_version_are_refused(cluster, monkeypatch):
    monkeypatch.setattr(on_dask, "__version__", "99")
    with pytest.raises(na.NeoAnalyticsError, match="Install version 99"):
        map_batches(work.slow_product, 2, [[1]], scheduler=cluster.address)


@pytest.mark.parametrize(
    "command",
    [
        ("anomalies", "--top", "0"),
        ("anomalies", "--rank", "combined", *CO_STARS),
        ("anomalies", "--largest-component"),
        ("circles", "--all", *CO_STARS),
        ("focus", *EXEMPLARS, *CO_STARS),
        ("describe", *CO_STARS),
    ],
    ids=lambda command: " ".join(command[:2]),
)
def test_results_equal_the_local_ones(cluster, demo, cli, command, monkeypatch):
    local = cli(*command, "--format", "json").json()
    whole = "--largest-component" in command
    if command[0] in ("anomalies", "circles") and not whole:
        monkeypatch.delattr(Neo4jSource, "typed_graph")
    spread = cli(*command, "--format", "json", "--scheduler", cluster.address).json()
    if whole:
        spread["notes"].remove(
            "The whole graph was read, because --largest-component depends on all of it."
        )
    assert spread == local
    assert local.get("communities") or local.get("circles") or local.get("clusters")


def test_a_killed_worker_loses_nothing(cluster, demo, monkeypatch, tmp_path):
    """It leaves the cluster one worker short, so it comes after those that need two."""
    on_cluster = on_dask.on_cluster

    def with_a_death(task, *arguments):
        return on_cluster(partial(work.die_once, tmp_path / "died", task), *arguments)

    monkeypatch.setattr(on_dask, "on_cluster", with_a_death)
    spread = demo.anomalies(top=0, scheduler=cluster.address)
    assert sorted(worker.poll() is None for worker in cluster.workers) == [False, True]
    assert spread.to_dict() == demo.anomalies(top=0).to_dict()


def test_a_cluster_without_workers_and_a_dying_scheduler_end_the_wait(tmp_path, monkeypatch):
    with running_cluster(tmp_path, 0, {}) as empty:
        run = partial(map_batches, work.slow_product, 2, [[1]], scheduler=empty.address)
        with monkeypatch.context() as patch:
            patch.setattr(on_dask, "WORKERLESS_SECONDS", 0)
            with pytest.raises(na.NeoAnalyticsError, match="has had no workers"):
                run()
        outcome = on_dask._outcome

        def killed_meanwhile(*arguments):
            threading.Timer(0.2, empty.scheduler.kill).start()
            return outcome(*arguments)

        monkeypatch.setattr(on_dask, "_outcome", killed_meanwhile)
        with pytest.raises(na.NeoAnalyticsError, match="stopped answering"):
            run()


def test_an_unreachable_scheduler_gets_one_message(demo, cli, monkeypatch):
    monkeypatch.setattr(on_dask, "CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        outcome = cli("anomalies", "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert outcome.exit_code == 1
    assert "No Dask scheduler answers" in outcome.stderr and "Traceback" not in outcome.stderr


@pytest.mark.parametrize("address", ["", "127.0.0.1", "bolt://127.0.0.1:1", "127.0.0.1:port"])
def test_a_malformed_address_is_bad_input(address):
    with pytest.raises(na.InputError, match="not the address of a Dask scheduler"):
        map_batches(work.slow_product, 2, [[1]], scheduler=address)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(na.NeoAnalyticsError, match=r"neoanalytics\[cluster\]"):
        map_batches(work.slow_product, 2, [[1]], scheduler="unused")
