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
