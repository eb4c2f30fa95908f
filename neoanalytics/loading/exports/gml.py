"""GML, as its specification has it and as NetworkX, igraph, Gephi and yEd write it.

A graph is undirected unless it says `directed 1`, and an edge may say otherwise for itself.
"""

import re
import sys
from html.entities import name2codepoint
from typing import Any

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.loading.contents import check_brackets, check_memory
from neoanalytics.loading.exports.graphs import Edge, drawn_sheets, keys_by_label
from neoanalytics.loading.sheet import Sheet, quoted

_TEXT = re.compile(rb'"[^"]*+"?|#[^\n]*+')
_SPACE = r"(?:\s++|#[^\r\n]*+)*+"
_ENTRY = re.compile(
    rf'{_SPACE}(?:(?P<key>[^\s\d"#\[\]+.-][^\s"\[\]]*+){_SPACE}'
    r'(?:"(?P<text>[^"]*+)"|(?P<word>[^\s"\[\]]++)|(?P<open>\[))|(?P<close>\])|(?P<odd>.++)|\Z)'
)
_INTEGER = re.compile(r"[+-]?[0-9]{1,400}")
_REAL = re.compile(r"(?i)[+-]?(([0-9]++\.?[0-9]*+|\.[0-9]++)(e[+-]?[0-9]+)?|nan|inf|infinity)")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w+));")
_BY_GEPHI = re.compile(r'Creator\s+"Gephi"')
_SPACED_ID = re.compile(r'(?m)^([ \t]*+(?:id|source|target) )(?!.* target )([^"\[\]\r\n]+)(?=\r?$)')
_NAMES = ("id", "label", "source", "target")
"""The keys whose values stay as written, so that `007` is not 7."""
_WORDS = {"true": True, "false": False, "na": None}
_LIST_START = "_networkx_list_start"
_MEMORY_A_BYTE = 30


class _Block(dict[str, list[Any]]):
    """The values of each key between two brackets."""

    place = 0


def read_gml(data: bytes, origin: str) -> list[Sheet]:
    check_memory(_MEMORY_A_BYTE * len(data), origin)
    check_brackets(data, origin, _TEXT)
    text = data.decode()
    if by_gephi := _BY_GEPHI.search(text):  # It quotes no id, not even one with spaces.
        text = _SPACED_ID.sub(lambda found: f'{found[1]}"{found[2].strip()}"', text)
    return _Document(text, origin).sheets(drawing=["fill"] if by_gephi else [])


class _Document:
    def __init__(self, text: str, origin: str) -> None:
        self._text, self._origin = text, origin
        graphs = self._blocks(self._parse(), "graph")
        if len(graphs) != 1:
            place = graphs[-1].place if graphs else 0
            raise self._refusal(place, "it must hold one graph. Give each a file of its own")
        self._graph = graphs[0]

    def sheets(self, drawing: list[str]) -> list[Sheet]:
        nodes: dict[str, dict[str, Any]] = {}
        for block in self._blocks(self._graph, "node"):
            if (key := self._take(block, "id")) in nodes:
                cause = f"the id {quoted(key)} is a duplicate. Give each node its own"
                raise self._refusal(block.place, cause)
            nodes[key] = _plain(block)
        keys = keys_by_label(list(nodes.items()))
        by_value = {_value(key): own for key, own in keys.items()}
        edges: list[Edge] = []
        undirected = []
        for block in self._blocks(self._graph, "edge"):
            start, end = (self._end(block, name, keys, by_value) for name in ("source", "target"))
            undirected.append(not _is_set(block.pop("directed", self._graph.get("directed"))))
            if _is_set(self._graph.get("multigraph")):
                block.pop("key", None)  # NetworkX's number among parallel edges
            block["id"] = [_value(str(own)) for own in block.get("id", ())] or [None]
            edges.append((start, end, _plain(block)))
        named = [(keys[key], values) for key, values in nodes.items()]
        return drawn_sheets(self._origin, named, edges, np.array(undirected, bool), ((), drawing))

    def _parse(self) -> _Block:
        blocks = [_Block()]
        for entry in _ENTRY.finditer(self._text):
            key, kind = entry["key"], entry.lastgroup
            if kind == "text":
                blocks[-1].setdefault(key, []).append(_ENTITY.sub(_character, entry[kind]))
            elif kind == "word":
                blocks[-1].setdefault(key, []).append(self._word(entry))
            elif kind == "open":
                blocks.append(_Block())
                blocks[-1].place = entry.start("key")
                blocks[-2].setdefault(key, []).append(blocks[-1])
            elif kind == "close" and len(blocks) > 1:
                blocks.pop()
            elif kind:
                cause = f"{quoted(entry[kind].strip())} is not a key and its value. Correct it"
                raise self._refusal(entry.start(kind), cause)
        if len(blocks) > 1:
            cause = "this bracket never closes, so the file may be cut off. Export it again"
            raise self._refusal(blocks[-1].place, cause)
        return blocks[0]

    def _word(self, entry: re.Match[str]) -> Any:
        """A value without quotes. Any other word would more likely be text that has lost them."""
        if entry["key"] in _NAMES:
            return entry["word"]
        value = _value(entry["word"])
        if isinstance(value, str) and value.lower() not in _WORDS:
            cause = (
                f"the {entry['key'][:40]!r} {quoted(value)} is no number. Put quotes around text"
            )
            raise self._refusal(entry.start("key"), cause)
        return _WORDS[value.lower()] if isinstance(value, str) else value

    def _blocks(self, block: _Block, key: str) -> list[_Block]:
        found = block.get(key, [])
        if not all(isinstance(entry, _Block) for entry in found):
            raise self._refusal(block.place, f"a {key} in here has no brackets. Add them")
        return found

    def _take(self, block: _Block, key: str) -> str:
        values = block.pop(key, [])
        if len(values) != 1 or not isinstance(values[0], str):
            raise self._refusal(block.place, f"this needs exactly one {key}. Correct it")
        return values[0]

    def _end(self, edge: _Block, name: str, keys: dict[str, str], by_value: dict[Any, str]) -> str:
        written = self._take(edge, name)
        if (key := keys.get(written) or by_value.get(_value(written))) is None:
            cause = f"this edge has the undefined {name} {quoted(written)}. Add that node"
            raise self._refusal(edge.place, cause)
        return key

    def _refusal(self, place: int, cause: str) -> InputError:
        line = self._text.count("\n", 0, place) + 1
        return InputError(f"{self._origin}, line {line}, cannot be read as GML: {cause}.")


def _value(word: str) -> int | float | str:
    if _INTEGER.fullmatch(word):
        return int(word)
    return float(word) if _REAL.fullmatch(word) else word


def _is_set(values: list[Any] | None) -> bool:
    return bool(values) and str(values and values[-1]).lower() not in ("0", "0.0", "false")


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    if name:
        return chr(name2codepoint[name]) if name in name2codepoint else entity[0]
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= sys.maxunicode else entity[0]


def _plain(block: _Block) -> dict[str, Any]:
    """A key that is repeated holds a list. NetworkX has marks for short and empty ones."""
    found: dict[str, Any] = {}
    for key, written in block.items():
        values = [_plain(value) if isinstance(value, _Block) else value for value in written]
        if len(values) > 1:
            found[key] = values[1:] if values[0] == _LIST_START else values
        else:
            found[key] = [] if values[0] in ("[]", "()") else values[0]
    return found
