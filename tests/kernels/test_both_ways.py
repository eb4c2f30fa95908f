"""Every kernel gives the same bits, interpreted and compiled, on the calls that analyses make."""

import copy
import pkgutil
import time
from collections import Counter
from importlib import import_module

import networkx as nx
import numpy as np
from scipy import sparse

import neoanalytics as na
from neoanalytics import parallel
from neoanalytics.analyses.score.method import tallies
from neoanalytics.analyses.summarize.method.rates import spreads
from neoanalytics.kernels.compiled import Kernel
from neoanalytics.kernels.interpreter import UnfitError, interpret


def bits(value):
    if isinstance(value, tuple):
        return [bits(part) for part in value]
    if isinstance(value, np.random.Generator):
        return value.bit_generator.state
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    return type(value), repr(value)


def compare_calls(monkeypatch, seconds):
    """From now on, calls run both ways until a kernel has had `seconds`. Returns their count."""
    compiled, spent, compared = Kernel.__call__, Counter(), Counter()

    def both(kernel, *arguments):
        if spent[kernel] > seconds:
            return compiled(kernel, *arguments)
        start, own = time.thread_time(), copy.deepcopy(arguments)
        try:
            plain = interpret(kernel.plain, own, 5)
        except UnfitError as error:
            raise AssertionError(f"{kernel.__name__} cannot be interpreted") from error
        spent[kernel] += time.thread_time() - start
        outcome = compiled(kernel, *arguments)
        assert bits((plain, own)) == bits((outcome, arguments)), kernel.__name__
        compared[kernel] += 1
        return outcome

    monkeypatch.setenv("NEOANALYTICS_COMPILE", "first-use")
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    monkeypatch.setattr(Kernel, "__call__", both)
    return compared


def every_kernel():
    modules = pkgutil.walk_packages(na.__path__, "neoanalytics.")
    names = [each.name for each in modules if ".method" in each.name or ".stats" in each.name]
    values = [value for name in names for value in vars(import_module(name)).values()]
    return {value for value in values if isinstance(value, Kernel)}


def with_callees(kernels):
    found = set(kernels)
    for kernel in kernels:
        named = map(kernel.function.__globals__.get, kernel.function.__code__.co_names)
        found |= with_callees([other for other in named if isinstance(other, Kernel)])
    return found


def clubs():
    graph, random = nx.planted_partition_graph(4, 15, 0.5, 0.04, seed=1), np.random.default_rng(0)
    graph.graph.clear()
    for node, values in graph.nodes.items():
        block = values.pop("block")
        values["age"] = 20 + 10 * block + 3 * random.normal()
        values["tags"] = [f"club{block}"] * (node % 7 > 0) + [f"tag{random.integers(40)}"]
    nx.set_edge_attributes(graph, {edge: random.random(2).tolist() for edge in graph.edges}, "p")
    return na.from_networkx(graph)


def test_every_kernel_gives_the_same_bits_both_ways(monkeypatch):
    compared, graph = compare_calls(monkeypatch, seconds=0.05), clubs()
    graph.circles("1", norm="l2")
    graph.focus(["1", "2", "3"], as_published=True)
    graph.focus(["1", "2", "3"])
    graph.focus(["1", "2", "3"], local=True)
    graph.influence(topics="p", mix=[0.5, 0.5], budget=2, simulations=20)
    spreads(sparse.csr_array([[0.5, 2.0], [1.0, 0]]), np.array([4, 9]), np.array([[0]]), 20, 0)
    graph.report()
    monkeypatch.setattr(tallies, "HUB_DEGREE", 0)
    monkeypatch.setattr(tallies, "_HUB_FACTOR", 0)
    graph.anomalies()
    assert {kernel.__name__ for kernel in every_kernel() - with_callees(compared)} == set()
