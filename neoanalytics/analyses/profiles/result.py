"""The result of `profiles`."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from neoanalytics.graph.arrays import sparse


@dataclass(frozen=True, eq=False)
class ProfileMatrix:
    """Path counts, with a row for each node and a column for each sequence that occurs."""

    matrix: sparse.csr_array
    keys: tuple[str, ...] = field(repr=False)
    columns: tuple[str, ...]
    """Such as `ACTED_IN,~DIRECTED`."""

    def to_frame(self) -> pd.DataFrame:
        """The same as a sparse DataFrame, indexed by key.

        >>> import neoanalytics as na
        >>> na.demo().profiles(label="Person", steps=1).to_frame()["ACTED_IN"].idxmax()
        'meg-ryan'
        """
        return pd.DataFrame.sparse.from_spmatrix(  # type: ignore[attr-defined, no-any-return]
            self.matrix, index=pd.Index(self.keys, name="id"), columns=list(self.columns)
        )
