"""A summary's headlines."""

from collections.abc import Sequence

import numpy as np

from neoanalytics.analyses.summarize.parts import Supernode, Unmerged
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, percent, plural_of
from neoanalytics.results.node_words import introduced, make_up
from neoanalytics.results.traits import in_sentence
from neoanalytics.stats import LEVEL

_SEARCHED = 30


def overview(graph: AttributedGraph, supernodes: Sequence[Supernode], kept: float) -> str:
    """What became of the nodes. `kept` is the share of the attributes' variance."""
    noun, alone = graph.nodes.noun(), sum(found.size == 1 for found in supernodes)
    everyone = counted(len(graph.nodes), noun)
    if alone == len(supernodes):
        return f"None of the {everyone} was merged with another."
    text = f"The {everyone} fold into {counted(len(supernodes) - alone, 'linked group')}"
    if alone:
        text += f" and {counted(alone, f'single {noun}')}"
    if any(found.traits for found in supernodes):
        text += f", which keep {percent(max(kept, 0))} of the variation in their properties"
    return text + "."


def groups(
    graph: AttributedGraph, supernodes: Sequence[Supernode], members: Sequence[Ints], most: int
) -> list[str]:
    """The largest group, then the next ones that something marks, each for another reason."""
    sentences: list[str] = []
    said: set[str] = set()
    largest = [at for at, found in enumerate(supernodes[:_SEARCHED]) if found.size > 1]
    marks = [_marks(graph, supernodes[at], members[at]) for at in largest]
    for at, (reason, words) in zip(largest, marks, strict=True):
        if sentences and (reason in said or (not reason and any(other for other, _ in marks))):
            continue
        said |= {reason} - {""}
        opening, rows = "Another has" if sentences else "The largest group has", members[at]
        text = f"{opening} {make_up(graph.nodes, rows)}, around {introduced(graph.nodes, rows[0])}"
        sentences.append(f"{text}, and {words}." if words else f"{text}.")
        if len(sentences) == most:
            break
    return sentences


def oddest(nodes: Nodes, unmerged: Sequence[Unmerged], tied: int) -> list[str]:
    """The node that is least like its neighbours, if it differs in something that has a name."""
    if not unmerged or not unmerged[0].phrases:
        return []
    node = nodes.find(unmerged[0].id)
    noun = nodes.noun(np.array([node]))
    text = (
        f"{introduced(nodes, node)} stays alone, being unlike the neighbouring {plural_of(noun)}: "
        f"{'; '.join(unmerged[0].phrases).removesuffix('.')}."
    )
    if tied:
        text += f" That is a tie with {counted(tied, 'other')}, whose order means nothing."
    return [text]


def _marks(graph: AttributedGraph, found: Supernode, rows: Ints) -> tuple[str, str]:
    """The sharpest trait that a random group would hardly have, and a clause on its type's."""
    firm = [
        (trait, graph.nodes.noun(np.flatnonzero(graph.attributes.applies(evidence.attribute))))
        for trait, evidence in zip(found.traits, found.evidence, strict=True)
        if evidence.chance <= LEVEL
    ]
    if not firm:
        return "", ""
    sharpest, about = max(firm, key=lambda pair: pair[0].share - pair[0].elsewhere)
    subject = "is" if about in ("node", graph.nodes.noun(rows)) else f"its {plural_of(about)} are"
    words = in_sentence([trait for trait, noun in firm if noun == about], about)
    return sharpest.attribute, f"{subject} marked by {words}"
