"""A finding: a sentence, with what it rests on and the query that proves it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from neoanalytics import cypher
from neoanalytics.graph.mentions import Mention


@dataclass(frozen=True)
class Finding:
    """Something that a person who knows the domain can read, check and use."""

    text: str
    kind: str
    """A short, stable name for its sort."""
    nodes: tuple[str, ...] = ()
    """The keys of the nodes that it names."""
    figures: Mapping[str, Any] = field(default_factory=dict)
    """Each count, sum, mean and share in the text, unrounded."""
    cypher: str | None = None
    """A read-only query that returns the figures as one row. None if there are none."""
    parameters: Mapping[str, Any] = field(default_factory=dict)
    scores: Mapping[str, float] = field(default_factory=dict)
    """The numbers that no query gives, such as a modularity or a chance."""
    command: str | None = None
    """The shell command that says more."""
    mentions: tuple[Mention, ...] = field(default=(), repr=False, compare=False)
    """How the text spells each of `nodes`."""
    quotes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The graph's own words in the text, such as a property's value."""
    topic: Any = field(default=None, repr=False, compare=False)
    """Equal in findings that say the same thing, though they come from different commands."""
    news: bool = field(default=False, repr=False, compare=False)
    """Whether it says more than the schema and chance would, and so may go into a report."""

    @property
    def runnable(self) -> str | None:
        """The query with its parameters written out, for Neo4j Browser."""
        return self.cypher and cypher.with_values(self.cypher, self.parameters)
