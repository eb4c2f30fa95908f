"""What the names of tables and columns say, and the labels and types that are made of them."""

import re
from functools import lru_cache
from pathlib import PurePath

from neoanalytics.language.words import plural_of, singular_of, split_name

_PACKED = re.compile(r"(\.(gz|bz2|xz|zip|snappy|zstd))+$", re.IGNORECASE)
_SHARD = re.compile(r"\d+|(part|header|shard|chunk|copy)\d*")
_KEY_WORDS = ("id", "ids", "key", "code", "no", "nr", "number", "uuid", "fk", "ref")
_PREPOSITIONS = ("to", "by", "of", "in", "at", "on", "for", "from", "via", "with")
_ANONYMOUS = re.compile(
    r".?|(all|graph)?(nodes?|vertex|vertices|edges?|edgelist|rels?|relationships?|links?|"
    r"triples|data|table|sheet|export|graph|out)"
)
_ROLE = re.compile(
    r"(source|src|target|tgt|dst|dest|destination|from|to|start|end|head|tail|subject|object|"
    r"other|related|similar|parent|child|next|prev|previous|predecessor|successor|prerequisite|"
    r"manager|boss|supervisor|mentor|reports?|reply|father|mother|spouse|partner|friend|contact|"
    r"neighbou?r|follow\w*|sender|receiver|recipient|citing|cited|referrer|referred|"
    r"caller|callee)\d?"
)
_IDENTIFIER = re.compile(r"\w[\w .-]*(?:[_ .-](?i:ids?)|[^\W_A-Z]I[dD]s?)|(?i:id)_\w+")
_RUN_TOGETHER = re.compile(
    r"(?i)(?!.*(?:val|pa|flu|qu|hybr|cov|sol|rap|andro|lip|gr|hum)id$)[a-z]{3,}id"
)
"""`userid`, but not `valid`."""


def simplified(name: str) -> str:
    """A name without case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


def ending(file: str) -> str:
    """A file's extension in lower case, beneath those of its compression."""
    return PurePath(_PACKED.sub("", file)).suffix.lower()


def title_of(file: str) -> str:
    """The name of the table in a file. The parts that Spark writes go by their folder.

    >>> title_of("shop/order-details.csv.gz"), title_of("users/part-0001.parquet")
    ('order-details', 'users')
    """
    path = PurePath(_PACKED.sub("", file))
    return path.parent.name if re.match(r"part-\d", path.name) and path.parent.name else path.stem


def family(title: str) -> tuple[str, ...]:
    """The words that the parts of one table share.

    >>> family("users_part2") == family("users-header") == ("users",)
    True
    """
    return tuple(re.sub(r"\d+$", "", w) for w in split_name(title) if not _SHARD.fullmatch(w))


def is_anonymous(title: str) -> bool:
    """Whether a table's name, such as `nodes`, says nothing about its rows."""
    return bool(_ANONYMOUS.fullmatch("".join(family(title))))


@lru_cache(maxsize=4096)
def stem(column: str) -> tuple[str, ...]:
    """What a column names, without the word that makes it a key.

    >>> stem("billingCustomerID"), stem("id_user"), stem("id")
    (('billing', 'customer'), ('user',), ())
    """
    words = split_name(column)
    if len(words) == 1 and _RUN_TOGETHER.fullmatch(column):
        return (words[0].removesuffix("id"),)
    if words and words[-1] in _KEY_WORDS:
        return tuple(words[:-1])
    return tuple(words[1:] if words[:1] in (["id"], ["fk"]) else words)


def is_identifier(column: str, *, run_together: bool = True) -> bool:
    """Whether a column is called as the key of something is: `movieId`, `user_id`, `userid`."""
    patterns = (_IDENTIFIER, _RUN_TOGETHER)[: 1 + run_together]
    return any(pattern.fullmatch(column[:200]) for pattern in patterns)


def is_role(column: str) -> bool:
    """Whether a column names a part that a node plays, such as `parent`, and not a kind."""
    return any(map(_ROLE.fullmatch, stem(column)))


def is_named_for(column: str, table: str) -> bool:
    """Whether a column's name is the table's, or ends with it and a word such as `id`.

    >>> [is_named_for(c, "orders") for c in ("order", "orderid", "first_order_id", "sort_order")]
    [True, True, True, False]
    """
    words, own = stem(column), family(table)
    if not own or not words:
        return False
    lasts = {own[-1], singular_of(own[-1]), own[-1][:-1]}
    if plural_of(words[-1]) == own[-1]:  # `axes` has two singulars
        lasts.add(words[-1])
    nouns = {"".join((*own[:-1], last)) for last in lasts}
    if any(simplified(column) == noun + word for noun in nouns for word in ("", *_KEY_WORDS)):
        return True
    keyed = len(words) < len(split_name(column))
    return keyed and any("".join(words[first:]) in nouns for first in range(len(words)))


def label_from(words: tuple[str, ...], key: str = "") -> str:
    """A label for the rows of a table. The name of its `key` decides between two singulars.

    >>> label_from(family("text_units")), label_from(("axes",)), label_from(("axes",), "axis_id")
    ('TextUnit', 'Axe', 'Axis')
    """
    keyed = {plural_of(word): singular_of(word) for word in stem(key)[-1:]}
    last = [keyed.get(word) or singular_of(word) for word in words[-1:]]
    return "".join(word.capitalize() for word in (*words[:-1], *last))


def type_from_table(title: str) -> str:
    """A type for the rows of a join table: `order-details` gives `ORDER_DETAILS`."""
    return "_".join(family(title)).upper()


def type_from_column(column: str) -> str:
    """A type for a foreign key.

    >>> type_from_column("customerID"), type_from_column("reportsTo")
    ('HAS_CUSTOMER', 'REPORTS_TO')
    """
    words = stem(column) or (column,)
    return "_".join(words if words[-1] in _PREPOSITIONS else ("has", *words)).upper()
