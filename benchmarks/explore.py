"""`explore` on a million relationships: a search, a new node's page, and twenty clients at once."""

import html
import os
import random
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from statistics import median, quantiles
from urllib.parse import urlencode, urlsplit

import psutil

from benchmarks.harness import SPEED_COLUMNS, Section, interleaved, within
from benchmarks.processes import BARE, bare, command, power_law_home

NODES = 200_000
CLIENTS, SECONDS = 20, 60
_SETTLING_SECONDS = 20
_LEVEL = 1.1
_OWN_PARTS = re.compile(r'<section class="slot[^"]*" data-source="([^"]*)">')
"""The parts of a page's first screen that are still to come. Those below have `data-later`."""


def run() -> list[Section]:
    with power_law_home(1) as home:
        os.environ["NEOANALYTICS_GRAPH_CACHE"] = str(snapshots := home / "graphs")
        command("abstract", "--ego", "node 0", cache=snapshots)
        with _started() as (address, process):
            return [_speed(address, bare(home)), _crowd(address, process)]


class _Client:
    """Asks as the page's scripts do. Anything but the answer raises."""

    def __init__(self, address: str, seed: int) -> None:
        entry = urlsplit(address)
        self._connection = HTTPConnection(entry.netloc, timeout=60)
        self._cookie, self._random = "", random.Random(seed)
        self._get(f"/status?{entry.query}")

    def search(self, opening: str = "node") -> None:
        name = f"node {self._random.randrange(NODES)}"
        if name not in self._get("/suggest?" + urlencode({"q": name.replace("node", opening)})):
            raise HTTPException(f"{name} was not found")

    def search_with_a_typo(self) -> None:
        self.search("ndoe")

    def search_one_letter(self) -> None:
        self._get("/suggest?q=n")

    def open_a_node(self) -> None:
        page = self._get("/node?" + urlencode({"ego": f"node {self._random.randrange(NODES)}"}))
        parts = [self._get(html.unescape(source)) for source in _OWN_PARTS.findall(page)]
        if 'data-kind="abstraction"' not in "".join([page, *parts]):
            raise HTTPException("the page has no views")

    def _get(self, path: str) -> str:
        while True:
            self._connection.request("GET", path, headers={"Cookie": self._cookie})
            response = self._connection.getresponse()
            text = response.read().decode()
            self._cookie = self._cookie or response.headers["Set-Cookie"].partition(";")[0]
            if response.status == 200:
                return text
            if response.status != 202:
                raise HTTPException(f"{response.status}: {text}")


@contextmanager
def _started() -> Iterator[tuple[str, psutil.Process]]:
    arguments = [sys.executable, "-m", "neoanalytics", "explore", "--no-open"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip(), psutil.Process(process.pid)
        finally:
            process.terminate()


def _speed(address: str, baseline: Callable[[], object]) -> Section:
    client = _Client(address, 0)
    works = {
        "A search": client.search,
        "A search with a typo": client.search_with_a_typo,
        "A search for one letter, which every node has": client.search_one_letter,
        "A new node's headlines, properties and views": client.open_a_node,
    }
    theirs, *ours = interleaved(baseline, *works.values(), rounds=15)
    return Section(
        "Explore",
        "A power-law graph of a million relationships, with its snapshot built. Each time runs "
        "until the last byte has arrived over HTTP, and leaves out the drawing. Medians of 15 "
        "interleaved rounds after three, each with a new random node.",
        SPEED_COLUMNS,
        [within(work, own, BARE, theirs, 0.5) for work, own in zip(works, ours, strict=True)],
    )


def _crowd(address: str, process: psutil.Process) -> Section:
    start = time.monotonic() + _SETTLING_SECONDS
    end = start + SECONDS
    searches, pages, errors = [], [], []

    def visit(seed: int) -> None:
        client = _Client(address, seed)
        while time.monotonic() < end:
            for work, times in ((client.search, searches), (client.open_a_node, pages)):
                began = time.monotonic()
                try:
                    work()
                except (HTTPException, OSError) as error:
                    errors.append(error)
                    client = _Client(address, seed + CLIENTS * len(errors))
                times += [time.monotonic() - began] * (began >= start)

    sizes = []
    with ThreadPoolExecutor(CLIENTS) as pool:
        visits = [pool.submit(visit, seed + 1) for seed in range(CLIENTS)]
        time.sleep(_SETTLING_SECONDS)
        while time.monotonic() < end:
            sizes.append(_private_megabytes(process))
            time.sleep(0.5)
        for done in visits:
            done.result()
    for error in errors[:3]:
        print(f"A client failed: {error!r}", file=sys.stderr)
    quarter = len(sizes) // 4
    early, late = median(sizes[:quarter]), median(sizes[-quarter:])
    return Section(
        "Explore with twenty clients",
        f"On the same graph, {CLIENTS} clients each search and open a new node, without a pause, "
        f"for {SECONDS} s after {_SETTLING_SECONDS} s that fill the server's store of answers. "
        "Errors count throughout. Memory is that of the server and its workers, less mapped files.",
        ("Measure", "Found", "Target", "Met"),
        [
            ["Errors", len(errors), 0, not errors],
            [
                "Memory in the first and the last quarter",
                f"{early:,.0f} MB and {late:,.0f} MB",
                f"at most {_LEVEL:g}×",
                late <= _LEVEL * early,
            ],
            ["Searches", _spread(searches), None, None],
            ["Nodes opened", _spread(pages), None, None],
        ],
    )


def _private_megabytes(server: psutil.Process) -> float:
    total = 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            memory = process.memory_info()
            total += memory.rss - getattr(memory, "shared", 0)
    return total / 2**20


def _spread(times: list[float]) -> str:
    slow = quantiles(times, n=20)[-1]
    return f"{len(times):,}: half within {median(times):.3g} s, 95% within {slow:.3g} s"
