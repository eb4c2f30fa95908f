"""A relationship's type as a verb phrase, by rules of English that know no domain."""

import re
from collections.abc import Collection

from neoanalytics.language.words import one, plural_of, singular_of, split_name


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_PREPOSITIONS = _set("about after against at before by for from in into of on to under with")
_PARTICLES = _PREPOSITIONS | _set("as off out over through up via")
_SHORT_WORDS = _PARTICLES | _set("a an is")
_IRREGULAR_VERBS = _set(
    "ate began bought broke brought built came caught chose did drew drove flew found gave got had "
    "held kept knew led left lent lost made met paid ran read rode sang said saw sent sold spent "
    "spoke stole taught threw told took went won wore wrote"
)
_PARTICIPLES = _set(
    "born written known given taken seen shown driven drawn affiliated assigned associated based "
    "contained derived hosted included interested involved located made mentioned situated stored "
    "used"
)
_JOINED = _set("attached connected linked married related")
_FOR_SEVERAL = {"is": "are", "has": "have", "was": "were", "does": "do", "goes": "go"}
_PAST = re.compile(r"\w+[^e]ed|\w+reed")
_ADJECTIVE = re.compile(r"\w{2,}(ed|ing|al|ar|cent|[de]nt|ble|ive|ior|ous)|close|next|party|part")
_DEEDS = re.compile(
    r"(?!sibl)\w{3,}ings|\w{3,}(ships|[acpsu]tions|ssions|ities)|flights|routes"
    r"|(?!(imple|comple|supple|com|docu|aug|seg)ments)\w+ments"
)
"""Plural nouns for what passes between two nodes. Most other words in -s may be verbs."""
_OTHER_NOUNS = re.compile(r"\w+((ow|b|ll|i|y)ers|ctors|bou?rs)|edges|friends|series|siblings")


def verb_of(kind: str, subjects: Collection[str] = (), objects: Collection[str] = ()) -> str | None:
    """What stands between two nodes in a sentence, if the type's name makes grammar.

    >>> [verb_of(kind) for kind in ("ACTED_IN", "SPOUSE_OF", "soldBy", "RATINGS", "route")]
    ['acted in', 'is a spouse of', 'is sold by', None, None]

    The labels of its `subjects` and `objects` are not said again.

    >>> verb_of("POSTCODE_IN_AREA", ["PostCode"], ["Area"]), verb_of("ORDERS", ["Order"])
    ('is in', 'is for')
    """
    words = split_name(kind)
    rest = _without(words, objects, at_end=True)
    if rest != words and words[0] != "has" and " ".join(rest) not in _PARTICIPLES:
        words = _without(rest, subjects, at_end=False)
    if not words or not all(w.isalpha() and (len(w) > 2 or w in _SHORT_WORDS) for w in words):
        return None
    verb = _phrase(words)
    echoes = subjects and all(verb == plural_of(" ".join(split_name(s)[-1:])) for s in subjects)
    return "is for" if echoes else verb


def _without(words: list[str], labels: Collection[str], *, at_end: bool) -> list[str]:
    """`words` without one of `labels`, in either number, at their start or end."""
    names = {singular_of("".join(split_name(label))) for label in labels}
    for cut in range(len(words) + 1 if names else 0):
        label, rest = (words[cut:], words[:cut]) if at_end else (words[:cut], words[cut:])
        if label and singular_of("".join(label)) in names:
            return rest
    return words


def _phrase(words: list[str]) -> str | None:
    first, last, phrase = words[0], words[-1], " ".join(words)
    if first == "has" and last not in ("a", "an"):
        return phrase
    if len(words) > 1 and last not in _PARTICLES:  # no object can follow `knows phone`
        return None
    if first in ("is", "was"):
        return phrase
    if phrase == "linked":  # "is linked to none" would deny the links that come in
        return "links to"
    if first in _JOINED and len(words) == 1:
        return f"is {phrase} to"
    if first in _PREPOSITIONS or phrase == "friends with":
        return f"is {phrase}"
    if len(words) > 1 and (last == "by" or (first in _PARTICIPLES | _JOINED and len(words) == 2)):
        return f"is {phrase}"
    if first in _IRREGULAR_VERBS or _PAST.fullmatch(first):
        return phrase
    if re.search(r"[^siu]s$", first) and (last != "of" or len(words) > 2 or first == "consists"):
        return None if _DEEDS.fullmatch(first) or _OTHER_NOUNS.fullmatch(first) else phrase
    if last == "of" and phrase != "part of":
        return f"is {one(singular_of(' '.join(words[:-1])))} of"
    return f"is {phrase}" if len(words) > 1 and _ADJECTIVE.fullmatch(words[-2]) else None


def deeds_of(kind: str) -> str | None:
    """The type as a noun for its relationships, if it is one.

    >>> deeds_of("RATINGS"), deeds_of("CARD_PAYMENTS"), deeds_of("MENTIONS")
    ('ratings', 'card payments', None)
    """
    words = split_name(kind)
    return " ".join(words) if words and _DEEDS.fullmatch(words[-1]) else None


def role_of(verb: str) -> str:
    """`customer` for `has customer`, which reads better backwards as what the other node is."""
    head, *rest = verb.split(" ")
    if head != "has" or not rest or rest[-1] in _PREPOSITIONS or _PAST.fullmatch(rest[-1]):
        return ""
    return singular_of(" ".join(rest))


def predicate(verb: str, things: str, *, several: bool = False) -> str:
    """The verb with its object, which says a role no second time.

    >>> [predicate(verb, "3 phones", several=True) for verb in ("has phone", "has spare", "sold")]
    ['has 3 phones', 'has 3 phones as spares', 'sold 3 phones']
    >>> predicate("has manager", "Ann"), predicate("has manager", "a person who left")
    ('has manager Ann', 'has as manager a person who left')
    """
    if not (role := role_of(verb)):
        return f"{verb} {things}"
    if re.search(rf" ({role}|{plural_of(role)})\b", things, re.IGNORECASE):
        return f"has {things}"
    if several:
        return f"has {things} as {plural_of(role)}"
    return f"has {'as ' if things.startswith(('a ', 'an ', 'another ')) else ''}{role} {things}"


def for_several(verb: str) -> str:
    """The verb after a plural subject.

    >>> [for_several(verb) for verb in ("is a spouse of", "has", "supplies", "watches", "acted in")]
    ['are each a spouse of', 'have', 'supply', 'watch', 'acted in']
    """
    first, space, rest = verb.partition(" ")
    if first == "is" and rest.startswith(("a ", "an ")):
        return f"are each {rest}"
    if first in _FOR_SEVERAL:
        first = _FOR_SEVERAL[first]
    elif first.endswith("ies") and len(first) > 4:
        first = first[:-3] + "y"
    elif first.endswith("s"):
        first = first[: -2 if first.endswith(("ches", "shes", "sses", "xes")) else -1]
    return first + space + rest
