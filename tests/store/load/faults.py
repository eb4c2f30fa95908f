"""Stopping a real command at a chosen moment, so that a test can do its worst right then."""

import json
import sys
import time
from contextlib import contextmanager

import psutil

from tests.support.cli import spawn

_PAUSING = """
import contextlib, os, signal, sys
from neoanalytics.cli import feedback, main
from neoanalytics.store import writeback
from neoanalytics.store.load import bolt

_, wanted, steps, *arguments = sys.argv
left = int(steps)
bolt.BATCH = writeback.BATCH = 100

def step(amount=0):
    global left
    left -= 1
    if left == -1:
        os.kill(os.getpid(), signal.SIGSTOP)

@contextlib.contextmanager
def task(self, description, total):
    if description != wanted:
        yield lambda amount: None
        return
    step()
    yield step

signal.signal(signal.SIGINT, signal.default_int_handler)
feedback.TerminalListener.task = task
main(arguments)
"""


@contextmanager
def paused(task, steps, *arguments, env):
    """The process of a command, suspended after `steps` of the progress bar named `task`."""
    process = spawn(*arguments, env=env, command=[sys.executable, "-c", _PAUSING, task, str(steps)])
    try:
        watched = psutil.Process(process.pid)
        wait_until(lambda: process.poll() is not None or watched.status() == psutil.STATUS_STOPPED)
        assert process.poll() is None, process.communicate()
        yield process
    finally:
        process.kill()
        process.wait()


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return outcome


def server_process(local):
    return psutil.Process(json.loads((local.home / "server.json").read_text())["pid"])


def kill_server(local):
    server_process(local).kill()
    wait_until(lambda: not local.status().running)


def write_chain(folder, prefix, size):
    """Files of a path through `size` nodes, whose keys begin with `prefix`."""
    nodes, links = folder / f"{prefix}-nodes.csv", folder / f"{prefix}-relationships.csv"
    rows = (f"{prefix}{i},Thing,{i}\n" for i in range(size))
    nodes.write_text("id:ID,:LABEL,place:int\n" + "".join(rows))
    rows = (f"{prefix}{i},{prefix}{i + 1},NEXT\n" for i in range(size - 1))
    links.write_text(":START_ID,:END_ID,:TYPE\n" + "".join(rows))
    return nodes, links


def chain(prefix, size):
    """What `graph_in` gives for the files of `write_chain`."""
    keys = [f"{prefix}{i}" for i in range(size)]
    return sorted([*keys, *(f"{keys[i]}>{keys[i + 1]}" for i in range(size - 1))])


def graph_in(read):
    """Every node's key and every relationship's ends. Markers of ours would show as `?`."""
    nodes = read("MATCH (n) RETURN collect(coalesce(n.id, '?')) AS found")
    links = read("MATCH (a)-->(b) RETURN collect(a.id + '>' + b.id) AS found")
    return sorted(nodes[0]["found"] + links[0]["found"])
