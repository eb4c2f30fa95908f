"""Where the names and commands on a page lead."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from neoanalytics.findings import Finding
from neoanalytics.graph.mentions import Mention
from neoanalytics.views.blocks import Block, Figure

Address = Callable[[str], str | None]

_TOKEN = re.compile(r"\w+|\S")


def _nowhere(_text: str) -> None:
    return None


class Linker:
    """Finds `names` in the text of `blocks`. Without names, as on offline pages, it finds none.

    `names` has each name as often as it was spelt out. One that went only into a figure is not
    looked for in sentences, where a film called `It` would make a link of a pronoun. Nor is one
    without a letter, which may be a count.

    >>> linker = Linker(["Ann", "Ann Lee"], [], lambda name: f"/{name}")
    >>> linker.pieces("Ann Lee, Anna and Ann")
    [('Ann Lee', '/Ann Lee'), (', Anna and ', None), ('Ann', '/Ann')]
    """

    def __init__(
        self,
        names: Iterable[str] = (),
        blocks: Sequence[Block] = (),
        node: Address = _nowhere,
        command: Address = _nowhere,
        mentioned: Callable[[Mention], str] | None = None,
    ) -> None:
        self._mentioned = mentioned
        self._counts, self._node, self.command = Counter(names), node, command
        self.linked: dict[str, None] = {}
        """The names that `pieces` has found, in order."""
        figures = [block.data for block in blocks if isinstance(block, Figure) and self._counts]
        spoken = self._counts - Counter(_texts(figures))
        self._by_opening: dict[str, list[str]] = {}
        for name in sorted(spoken, key=len, reverse=True):
            if any(map(str.isalpha, name)) and (opening := _TOKEN.match(name)):
                self._by_opening.setdefault(opening[0], []).append(name)

    def pieces(self, text: str | Finding) -> list[tuple[str, str | None]]:
        """`text` cut at its names, each piece with its address if it is one.

        A finding links the nodes of its record, and no others.
        """
        if isinstance(text, Finding):
            if self._mentioned is None:
                return self.pieces(text.text)
            addresses = {own.text: self._mentioned(own) for own in text.mentions}
            self.linked |= dict.fromkeys(addresses)
            return Linker(list(addresses), node=addresses.get).pieces(text.text)
        pieces: list[tuple[str, str | None]] = []
        done = 0
        for start, name in [(0, text)] if text in self._counts else self._found(text):
            pieces += [(text[done:start], None), (name, self._node(name))]
            self.linked[name], done = None, start + len(name)
        return [piece for piece in (*pieces, (text[done:], None)) if piece[0]]

    def drawn(self, figure: Figure) -> list[tuple[str, str | None]]:
        """The names in a figure's data, each with its address."""
        texts = dict.fromkeys(_texts(figure.data)) if self._counts else ()
        return [(text, self._node(text)) for text in texts if text in self._counts]

    def _found(self, text: str) -> Iterator[tuple[int, str]]:
        """The longest name wins, and none begins or ends inside a word."""
        done = 0
        for token in _TOKEN.finditer(text) if self._by_opening else ():
            for name in self._by_opening.get(token[0], ()) if token.start() >= done else ():
                end = token.start() + len(name)
                inside = end < len(text) and text[end - 1 : end + 1].isalnum()
                if text.startswith(name, token.start()) and not inside:
                    yield token.start(), name
                    done = end
                    break


def _texts(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, Mapping | list | tuple):
        for item in data.values() if isinstance(data, Mapping) else data:
            yield from _texts(item)
