"""Saying a finding once: the first few of a ranking, each with its near-duplicates."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

ALIKE = 0.5  # from here on, two have more members in common than not
"""Two communities are near-duplicates from this Jaccard index on."""
_WINDOW = 256  # the members of a window may have to be read, so it is one batch of scoring


def distinct(
    members: Callable[[slice], Sequence[Sequence[Hashable]]],
    count: int,
    wanted: int,
    repeats: Callable[[float], bool] = lambda jaccard: jaccard >= ALIKE,
) -> dict[int, list[int]]:
    """The first `wanted` of `count` places that repeat no earlier one, each with its repeats.

    `members` is asked for one window of the ranking after another, until enough are found.

    >>> groups = ["abc", "abcd", "xyz", "bca", "pq"]
    >>> distinct(groups.__getitem__, 5, wanted=2)
    {0: [1, 3], 2: []}
    """
    kept: dict[int, list[int]] = {}
    sizes: dict[int, int] = {}
    holding: dict[Hashable, list[int]] = defaultdict(list)
    for start in range(0, count, _WINDOW):
        for place, keys in enumerate(members(slice(start, start + _WINDOW)), start):
            shared = Counter(other for key in keys for other in holding.get(key, ()))
            alike = [at for at, n in shared.items() if repeats(n / (len(keys) + sizes[at] - n))]
            if alike:
                kept[min(alike)].append(place)
            elif len(kept) < wanted:
                kept[place], sizes[place] = [], len(keys)
                for key in keys:
                    holding[key].append(place)
        if len(kept) == wanted:
            break
    return kept
