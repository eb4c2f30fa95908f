"""Counts, lists and nouns in a sentence."""

import json
import re
from collections.abc import Iterable, Sequence

NO_LABEL = "(no label)"

_WORD = re.compile(r"[A-Z]+(?![a-z])\d*|[A-Z]?[^\W_A-Z]+")
_IRREGULAR = {"person": "people", "child": "children", "man": "men", "woman": "women"}
_SINGULAR = {plural: noun for noun, plural in _IRREGULAR.items()}
_KEEPS_IE = ("movies", "cookies", "calories", "zombies", "ties", "pies")


def listing(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are.

    >>> listing(["a", "b", "c", "d"], most=2)
    'a, b and 2 more'
    """
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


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


def noun_of(label: str | None) -> str:
    """A label as a noun. One that is not made of plain words stays as it is.

    >>> noun_of("PhoneCall"), noun_of("__Entity__"), noun_of("<b>")
    ('phone call', 'entity', '<b>')
    """
    if label is None or label == NO_LABEL:
        return "node"
    return " ".join(split_name(label)) or label if re.fullmatch(r"[\w ]+", label) else label


def plural_of(noun: str) -> str:
    """The English plural, by its regular rules.

    >>> [plural_of(noun) for noun in ("category", "address", "person", "users", "day")]
    ['categories', 'addresses', 'people', 'users', 'days']
    """
    if " or " in noun:
        return " or ".join(map(plural_of, noun.split(" or ")))
    head, space, last = noun.rpartition(" ")
    if last in _IRREGULAR:
        return head + space + _IRREGULAR[last]
    if last in _IRREGULAR.values() or re.search(r"[^siu]s$", last):
        return noun
    if re.search(r"[^aeiou]y$", last):
        return noun[:-1] + "ies"
    return noun + ("es" if re.search(r"(s|x|z|ch|sh)$", last) else "s")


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


def one(noun: str) -> str:
    """
    >>> one("order"), one("user"), one("movie")
    ('an order', 'a user', 'a movie')
    """
    vowel = noun[:1] in ("a", "e", "i", "o", "u") and not noun.startswith(("us", "uni", "eu"))
    return f"{'an' if vowel else 'a'} {noun}"


def singular_of(word: str) -> str:
    """The English singular, by its regular rules.

    >>> [singular_of(word) for word in ("categories", "movies", "addresses", "status", "people")]
    ['category', 'movie', 'address', 'status', 'person']
    """
    if word in _SINGULAR or re.search(r"(ss|us|is|series|species|news)$", word):
        return _SINGULAR.get(word, word)
    if word.endswith("ies") and word not in _KEEPS_IE:
        return word[:-3] + "y"
    return word[:-2] if re.search(r"(ss|x|ch|sh|[bpt]us)es$", word) else word.removesuffix("s")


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
