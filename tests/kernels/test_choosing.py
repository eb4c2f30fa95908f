"""When a kernel is interpreted, when it is compiled, and what survives the change."""

import os
import runpy
import subprocess
import sys
import threading

import numba
import numpy as np
import psutil
import pytest
from filelock import FileLock

from neoanalytics.errors import NeoAnalyticsError
from neoanalytics.kernels import compiled, compiler
from neoanalytics.kernels.interpreter import UnfitError, interpret
from neoanalytics.store.local import database

SOURCE = """
from neoanalytics.kernels.compiled import kernel

@kernel
def fill(values, random, rounds):
    for _ in range(rounds):
        for at in range(len(values)):
            values[at] += random.random()

@kernel
def product(values):
    return values[0] * values[1]

@kernel
def ratio(top, bottom):
    return top / bottom
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Each call gives the kernels of `SOURCE` as a new process has them. They share a cache."""
    monkeypatch.delenv("NEOANALYTICS_COMPILE", raising=False)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "trial.py").write_text(SOURCE)
    name = "neoanalytics.methods"
    return lambda: runpy.run_path(str(tmp_path / "trial.py"), run_name=name)


def is_compiled(kernel):
    return bool(kernel._entry.signatures)


def test_little_work_is_interpreted_in_64_bits(load):
    product = load()["product"]
    outcome = product(np.array([2**30, 2**10], np.int32))
    assert (outcome, type(outcome), is_compiled(product)) == (2**40, int, False)


def test_a_long_call_starts_again_compiled_and_later_runs_load_it(load, monkeypatch):
    monkeypatch.setattr(compiled, "ALLOWANCE", 0.01)
    fill, values, random = load()["fill"], np.zeros(10), np.random.default_rng(0)
    fill(values, random, 1)
    assert not is_compiled(fill)
    fill(values, random, 99_999)
    assert is_compiled(fill)
    expected = np.random.default_rng(0).random((100_000, 10)).cumsum(axis=0)[-1]
    assert values.tolist() == expected.tolist()
    later = load()["fill"]
    later(values, random, 1)
    assert is_compiled(later) and not later._entry.stats.cache_misses


def test_a_division_by_zero_gives_what_compiled_code_does(load):
    assert load()["ratio"](1.0, 0.0) == np.inf


def test_many_runs_that_are_each_too_small_add_up(load):
    for run in range(3):
        ratio = load()["ratio"]
        assert ratio(1.0, 2.0) == 0.5
        assert is_compiled(ratio) == (run == 2)
        ratio._ledger.add(0.6 * compiled.PRICE)


def test_large_arguments_are_not_copied():
    with pytest.raises(UnfitError):
        interpret(len, (np.broadcast_to(0.0, 10**10),), 1.0)


def test_what_another_thread_writes_meanwhile_stays():
    shared = np.array([0.0, np.nan])

    def write(values):
        values[0], shared[1] = 1.0, 2.0

    interpret(write, (shared,), 1.0)
    assert shared.tolist() == [1.0, 2.0]


def test_a_kernel_works_where_no_cache_can_be_written(load, monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    ratio = load()["ratio"]
    assert (ratio(1.0, 2.0), is_compiled(ratio)) == (0.5, False)
    monkeypatch.setenv("NEOANALYTICS_COMPILE", "first-use")
    assert (ratio(1.0, 4.0), is_compiled(ratio)) == (0.25, True)


def test_a_kernel_that_is_being_compiled_elsewhere_is_waited_for(load, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_COMPILE", "first-use")
    ours, theirs = load()["ratio"], load()["ratio"]
    waiting = threading.Thread(target=ours, args=(1.0, 2.0))
    with FileLock(compiler.beside_cache(theirs._entry, "lock")):
        waiting.start()
        waiting.join(0.3)
        assert waiting.is_alive()
        monkeypatch.setattr(compiler._permission, "given", True)
        theirs._entry(1.0, 2.0)
    waiting.join()
    assert sum(ours._entry.stats.cache_hits.values()) == 1


def test_a_users_own_numba_code_compiles_beside_ours_without_a_note(load, monkeypatch):
    notes = []
    monkeypatch.setattr(compiler.progress, "note", notes.append)
    assert load()["ratio"](1.0, 2.0) == 0.5

    @numba.experimental.jitclass([("size", numba.int64)])
    class Box:
        def __init__(self, size):
            self.size = size

    assert Box(3).size == 3
    for names in ({}, {"__name__": "neoanalytics.plugin"}):
        exec("def twice(x): return 2 * x", names)
        assert numba.njit(names["twice"])(4) == 8
    assert not notes


def test_a_new_local_database_compiles_ahead_before_it_is_fetched(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(database, "compile_ahead", lambda: started.append(True))
    monkeypatch.setenv("NEOANALYTICS_NEO4J", "no such release")
    with pytest.raises(NeoAnalyticsError):
        database.LocalDatabase(tmp_path).start()
    assert started


@pytest.mark.parametrize("ending", [pytest.param("exit", marks=pytest.mark.slow), "kill"])
def test_compiling_ahead_ends_with_its_parent(tmp_path, ending):
    script = (
        "import sys; from neoanalytics.kernels.ahead import compile_ahead;"
        "print(compile_ahead().pid, flush=True); sys.stdin.read()"
    )
    settings = os.environ | {"NEOANALYTICS_COMPILE": "", "NUMBA_CACHE_DIR": str(tmp_path)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], env=settings, **pipes) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        if ending == "kill":
            parent.kill()
            _await_end(child)  # while the parent is a zombie, which nobody has waited for
    _await_end(child)
    assert not list(tmp_path.rglob("*.nbi"))


def _await_end(child):
    for _ in range(600):
        try:
            if child.status() == psutil.STATUS_ZOMBIE or child.wait(0.1) is None:
                break
        except psutil.NoSuchProcess:
            break
        except psutil.TimeoutExpired:
            continue
    assert not child.is_running() or child.status() == psutil.STATUS_ZOMBIE
