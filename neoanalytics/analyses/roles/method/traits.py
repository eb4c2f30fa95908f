"""What explains a role: having, lacking or having many of a sequence's paths."""

import numpy as np
from scipy import sparse

from neoanalytics.analyses.roles.method.clustering import Clustering
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.methods.signatures import Profiles
from neoanalytics.methods.traits import ALIKE, Found, find_traits
from neoanalytics.stats.groups import membership

_MOST, _TRIED_A_ROLE, _MOST_NODES = 3, 4, 50_000  # a sentence holds few; a sample finds them
_A_FURTHER_STEP, _A_RANGE, _BACKWARDS = 0.7, 0.9, 0.95  # by how much each adds to a sentence
"""What is harder to read keeps only this much of its strength."""
_OF_THE_BEST = 0.6  # a much weaker trait would only blur the best one


def role_traits(profiles: Profiles, clustering: Clustering) -> list[list[Found]]:
    """Each role's best traits, each with another first step, and none the mirror of another.

    A trait's `attribute` is a column of `profiles`, and its range is of whole path counts. Roles
    were made from these counts, so no trait is tested against chance.
    """
    lengths = np.array([len(sequence) for sequence in profiles.sequences])
    columns = _candidates(clustering.contrast, lengths)
    counts, role = profiles.counts[:, columns].tocsc(), clustering.role
    rows = np.random.default_rng(0).permutation(len(role))[:_MOST_NODES]
    rows = np.union1d(rows, np.unique(role, return_index=True)[1])
    found = _found(counts[rows].toarray().astype(np.float64), role[rows])

    def merit(trait: Found) -> float:
        sequence = profiles.sequences[columns[trait.attribute]]
        plain = (trait.low, trait.high) in ((1, np.inf), (-np.inf, 1))
        ease = _A_FURTHER_STEP ** (len(sequence) - 1) * (1 if plain else _A_RANGE)
        ease *= _BACKWARDS if sequence[0].startswith("~") else 1
        return ease * (trait.share - trait.elsewhere) ** 2 / trait.share

    explained = []
    for number, traits in enumerate(found):
        least = _OF_THE_BEST * max(map(merit, traits), default=0)
        best: list[Found] = []
        holders: dict[str, Bools] = {}
        for trait in sorted(traits, key=merit, reverse=True):
            column = int(columns[trait.attribute])
            step = profiles.sequences[column][0]
            if len(best) == _MOST or merit(trait) < least or step in holders:
                continue
            values = counts[:, [trait.attribute]].toarray().ravel()
            holders[step] = fits = (trait.low <= values) & (values < trait.high)
            mirror = holders.get(step[1:] if step.startswith("~") else f"~{step}", ~fits)
            if (fits & mirror).sum() < ALIKE * (fits | mirror).sum():
                best.append(_recounted(trait._replace(attribute=column), fits, role == number))
        explained.append(best)
    return explained


def _candidates(contrast: Floats, lengths: Ints) -> Ints:
    """For each role, the single steps and the longer sequences in which it differs most."""
    tops = [
        part[np.argsort(-np.abs(contrast[:, part]).round(12), kind="stable")[:, :_TRIED_A_ROLE]]
        for part in (np.flatnonzero(lengths == 1), np.flatnonzero(lengths > 1))
    ]
    return np.unique(np.hstack(tops))


def _found(counts: Floats, role: Ints) -> list[list[Found]]:
    """All telling ranges. Having any and having none are tried as they are, however rare.

    Each sequence is tried alone, so that the plainer of two that go together is not folded away.
    """
    groups = membership(role)
    found: list[list[Found]] = [[] for _ in range(groups.shape[0])]
    for column, values in enumerate(counts.T[:, :, None]):
        having = sparse.csr_array(np.hstack([values > 0, values == 0]))
        features = Attributes.of(["count", "some", "none"], values, having)
        for kept, traits in zip(found, find_traits(features, groups, level=np.inf), strict=True):
            for trait in sorted(traits, key=lambda trait: trait.attribute == 0):
                counted = np.ceil(trait.low), np.ceil(trait.high)
                low, high = [counted, (1, np.inf), (-np.inf, 1)][trait.attribute]
                kept.append(trait._replace(attribute=column, low=float(low), high=float(high)))
    return found


def _recounted(trait: Found, fits: Bools, inside: Bools) -> Found:
    """The shares among all nodes, since traits are chosen on a sample of very many."""
    holders, members = int(fits[inside].sum()), int(inside.sum())
    share, elsewhere = holders / members, float(fits[~inside].mean())
    return trait._replace(holders=holders, members=members, share=share, elsewhere=elsewhere)
