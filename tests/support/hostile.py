"""Text that must stay text in Cypher, HTML, CSV and the terminal."""

from hypothesis import strategies as st

HOSTILE = [
    "</script><script>window.hacked=1</script>",
    "<img src=x onerror=window.hacked=1>",
    "a`b c`) DETACH DELETE n //",
    'it\'s "quoted"',
    "C:\\users\\u0060\\",
    "[bold red]loud[/] [/nothing]",
    "=HYPERLINK(1)",
    "Zoë Ünïcode 名前 😀",
    "line\nbreak\x1b[31m",
    "{{ 7*7 }} $x <<id n>>",
]

_PIECES = [*HOSTILE, "`", "\\", "'", '"', "\\u0027", "u0060", " ", "\t", "\u2028", "<!--", "@", "-"]

hostile_text = st.lists(
    st.sampled_from(_PIECES) | st.text(st.characters(codec="utf-8", min_codepoint=1), min_size=1),
    min_size=1,
    max_size=3,
).map("".join)


def hostile_graph():
    """A graph in memory with hostile names, labels and types. `k0` is a hub, `alone` isolated."""
    import numpy as np
    import pyarrow as pa

    import neoanalytics as na
    from neoanalytics.loading.tables import Tables

    size = len(HOSTILE)
    ring = np.arange(size)
    keys = pa.array([*(f"k{node}" for node in ring), "alone"])
    start, end = np.r_[ring, 0 * ring], np.r_[(ring + 1) % size, ring]
    properties = {"name": pa.array([*HOSTILE, "alone"])}
    labels = tuple((label,) for label in HOSTILE[:2])
    kinds = np.arange(2 * size) % size
    label_set = np.arange(size + 1) % 2
    return na.Graph(Tables(keys, labels, label_set, properties, tuple(HOSTILE), kinds, start, end))
