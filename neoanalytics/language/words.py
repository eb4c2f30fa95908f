"""Counts, lists and nouns in a sentence."""

import json
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

NO_LABEL = "(no label)"

_WORD = re.compile(r"[A-Z]+(?![a-z])\d*|[A-Z]?[^\W_A-Z]+")
_INITIALS = re.compile(r"(?![^AEIOU][AEIOU])[A-Z]{2,3}|[B-DF-HJ-NP-TV-XZ]{2,}")
"""Capitals that are read one by one, as in MRI and HTML, and not in CAR or USER."""
_VOWEL_SOUND = re.compile(
    r"(?!e[uw]|onc?e\b|uni(?![nmd])|u[bcfklrstv][aeiou]|u\b|ur[il]|u(i|uid|sb)\b)[aeiouéè]"
    r"|hour|heir|hon(est|ou?r)|8|1[18]\b"
    # An initial whose own name opens with a vowel, before a letter that no word puts there.
    r"|[fhlmnrsx](\b|\d)|(f(?![jlr])|h|l(?!l)|m|n|r(?!h)|s(?![chklmnpqtw][aeiouyhlr])|x)[^\Waeiouy]",
    re.IGNORECASE,
)

LONGEST_NAME = 200
"""Longer than the title of nearly any paper or film."""
COMMONEST_WORDS = ("the", "of", "and", "for", "in", "on", "to", "with", "from", "by")
"""Nearly every English text has these."""


def listing(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are.

    >>> listing(["a", "b", "c", "d"], most=2)
    'a, b and 2 more'
    """
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def clipped(text: str, most: int = LONGEST_NAME) -> str:
    """A name or a value, cut short where it would swamp a sentence.

    >>> clipped("Once upon a time", 9), clipped("Once", 9)
    ('Once upo…', 'Once')
    """
    return text if len(text) <= most else f"{text[: most - 1]}…"


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1, "node"), counted(1200, "community", "communities")
    ('1 node', '1,200 communities')
    """
    return f"{count:,} {noun if count == 1 else plural or plural_of(noun)}"


def split_name(name: str) -> list[str]:
    """The words of a label, type or property name, in lower case.

    >>> split_name("companyName"), split_name("ACTED_IN"), split_name("customerID")
    (['company', 'name'], ['acted', 'in'], ['customer', 'id'])
    """
    return [word.lower() for word in _WORD.findall(name)]


def is_named_identifier(name: str) -> bool:
    """Whether a property is called an id.

    >>> [is_named_identifier(name) for name in ("customerID", "user_id", "uuid", "paid")]
    [True, True, True, False]
    """
    return last_word(name) in ("id", "ids", "uid", "uuid", "guid")


def last_word(name: str) -> str:
    return (split_name(name) or [""])[-1]


def noun_of(name: str | None) -> str:
    """A label or property as a noun. One that is not made of plain words stays as it is.

    >>> [noun_of(name) for name in ("PhoneCall", "call_type", "MRIScan", "USER", "<b>", None)]
    ['phone call', 'call type', 'MRI scan', 'user', '<b>', 'node']
    """
    if name is None or name == NO_LABEL:
        return "node"
    words = _WORD.findall(name)
    if not words or not re.fullmatch(r"[\w ]+", name) or _INITIALS.fullmatch(name):
        return name
    kept = () if name.isupper() else [word for word in words if word[1:].isupper()]
    return " ".join(word if word in kept else word.lower() for word in words)


def attribute_of(noun: str, name: str) -> str:
    """A neighbour's property, without the words that its noun has just said.

    >>> attribute_of("phone call", "call_type"), attribute_of("movie", "releaseYear")
    ('phone call type', 'movie release year')
    """
    owner, own = noun.split(" "), noun_of(name).split(" ")
    twice = max(size for size in range(len(own)) if not size or owner[-size:] == own[:size])
    return " ".join(owner + own[twice:])


@lru_cache(maxsize=4096)
def plural_of(noun: str) -> str:
    """The plural of a noun, which may be one already.

    >>> [plural_of(noun) for noun in ("diagnosis", "point of sale", "users", "shelf or person")]
    ['diagnoses', 'points of sale', 'users', 'shelves or people']
    """
    from neoanalytics.language.inflector import INFLECTOR

    if " or " in noun:
        return " or ".join(map(plural_of, noun.split(" or ")))
    main, of, rest = noun.partition(" of ")
    head, space, last = main.rpartition(" ")
    return head + space + (f"{last}s" if last.isupper() else INFLECTOR.plural(last)) + of + rest


@lru_cache(maxsize=4096)
def singular_of(word: str) -> str:
    """The singular of a word, or of a noun's last word, which may be one already.

    >>> [singular_of(word) for word in ("analyses", "movies", "status", "people")]
    ['analysis', 'movie', 'status', 'person']
    """
    from neoanalytics.language.inflector import INFLECTOR

    head, space, last = word.rpartition(" ")
    return head + space + (last if last.isupper() else INFLECTOR.singular(last))


def one(noun: str) -> str:
    """A noun with its indefinite article, which goes by its sound.

    >>> [one(noun) for noun in ("order", "user", "hour", "MRI")]
    ['an order', 'a user', 'an hour', 'an MRI']
    """
    return f"{'an' if _VOWEL_SOUND.match(noun) else 'a'} {noun}"


def percent(share: float) -> str:
    """A share that is rounded neither to none nor to all.

    >>> [percent(share) for share in (0, 0.0004, 0.004, 0.25, 0.999, 1)]
    ['0%', 'under 0.1%', '0.4%', '25%', '99%', '100%']
    """
    if 0 < share < 0.0095:
        return f"{share:.1%}" if share >= 0.001 else "under 0.1%"
    return f"{min(share, 0.99) if share < 1 else 1:.0%}"


def joined(parts: list[str]) -> str:
    """All of some words, as a sentence has them.

    >>> joined(["a", "b", "c"]), joined(["a"])
    ('a, b and c', 'a')
    """
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def sentence(text: str) -> str:
    """`text` with a capital, unless it opens with a name.

    >>> sentence("an order orders Chai."), sentence("eBay sells.")
    ('An order orders Chai.', 'eBay sells.')
    """
    return (
        text[0].upper() + text[1:] if text.startswith(("a ", "an ", "another ", "this ")) else text
    )


def toml_key(*parts: str) -> str:
    """A key of the model file.

    >>> print(toml_key("labels", "Phone Call", "key"))
    labels."Phone Call".key
    """
    bare = re.compile(r"[A-Za-z0-9_-]+").fullmatch
    return ".".join(part if bare(part) else json.dumps(part, ensure_ascii=False) for part in parts)


def toml_line(key: str | Sequence[str], value: str | Iterable[object]) -> str:
    r"""A line of the model file.

    >>> print(toml_line("symmetric", ["KNOWS", 'a"b']))
    symmetric = ["KNOWS", "a\"b"]
    """
    spelt = value if isinstance(value, str) else [str(item) for item in value]
    name = toml_key(key) if isinstance(key, str) else toml_key(*key)
    return f"{name} = {json.dumps(spelt, ensure_ascii=False)}".replace("\x7f", "\\u007f")
