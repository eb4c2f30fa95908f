"""`rank` over two steps from a snapshot, beside the least that a client does and beside Cypher."""

from functools import partial

import numpy as np
import pyarrow as pa

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, faster, interleaved, seconds, within
from benchmarks.processes import BARE, bare, command, own_home, private_peak
from neoanalytics.loading.tables import Tables

_MOST_BYTES = 2 * 2**30
_CYPHER = """
MATCH (c:Customer)-[:OWNS]->()-[paid:PAID]->()
WITH c, sum(paid.amount) AS value
RETURN c.name AS name, value ORDER BY value DESC LIMIT 10
"""


def payments(relationships: int) -> Tables:
    """Customers own accounts, which pay merchants. Each payment has an amount and a time."""
    rng, accounts = np.random.default_rng(0), relationships // 20
    sizes, paid = (accounts // 2, accounts, accounts // 10), relationships - accounts
    labels = ("Customer", "Account", "Merchant")
    names = [
        f"{label} no {n}" for label, size in zip(labels, sizes, strict=True) for n in range(size)
    ]
    payers = sizes[0] + (accounts * rng.random(paid) ** 2).astype(np.int64)
    merchants = sizes[0] + accounts + rng.integers(sizes[2], size=paid)
    owning = np.arange(relationships) < accounts
    amounts = rng.lognormal(3, 1, relationships).round(2)
    times = rng.integers(1_600_000_000, 1_700_000_000, relationships)
    return Tables(
        pa.array([f"n{node}" for node in range(len(names))]),
        tuple((label,) for label in labels),
        np.repeat(np.arange(3), sizes),
        {"name": pa.array(names)},
        ("OWNS", "PAID"),
        np.where(owning, 0, 1),
        np.concatenate([rng.integers(sizes[0], size=accounts), payers]),
        np.concatenate([sizes[0] + np.arange(accounts), merchants]),
        {"amount": pa.array(amounts, mask=owning), "time": pa.array(times, mask=owning)},
    )


def run(millions: int = 10) -> list[Section]:
    with own_home() as home, na.connect() as db:
        db.load(payments(millions * 1_000_000))
        graphs, asked = home / "graphs", ("rank", "--about", "Customer", "--by")
        rank = partial(command, *asked, cache=graphs)
        first = seconds(partial(rank, "sum(amount)"), repeats=1, warm=False)
        # The snapshot keeps the sums of each measure, so these differ.
        unasked = iter(("max(amount)", "min(amount)", "sum(amount * amount)"))
        least, new = interleaved(bare(home), lambda: rank(next(unasked)), rounds=3, warm=0)
        again, ours = interleaved(bare(home), partial(rank, "sum(amount)"), rounds=5, warm=0)
        theirs = seconds(partial(db.query, _CYPHER))
        peak = private_peak(*asked, "mean(amount)", cache=graphs)
    work = "`rank` by a measure that is new to the snapshot"
    rows = [
        within(work, new, BARE, least, 2),
        within("`rank` by a measure that was asked before", ours, BARE, again, 2),
        faster(work, new, "the sum in Cypher", theirs, 10),
        ["Its memory", f"{peak / 2**20:,.0f} MB", None, None, None, "2 GB", peak <= _MOST_BYTES],
    ]
    method = (
        f"{millions}M relationships: customers own accounts, which pay merchants an amount at a "
        "time. Customers are ranked by their accounts' payments, in whole commands with the server "
        "warm, which take turns with the baseline. Memory leaves out mapped files. As the first "
        f"command, which builds the snapshot and reads the amounts, `rank` takes {first:.1f} s."
    )
    return [Section("Ranking by an amount", method, SPEED_COLUMNS, rows)]
