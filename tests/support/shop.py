"""A small seeded shop, with amounts, ratings and times under plain and under meaningless names."""

import numpy as np
import pandas as pd

import neoanalytics as na

FIRMS = ("Acme Tools", "Birch Foods", "Cedar Works", "Delta Marine", "Elm Bakery", "Fir Books")
GOODS = ("Green tea", "Rye bread", "Blue cheese", "Dark honey", "Sea salt", "Olive oil")


def shop_frames():
    """Acme orders the most and Fir nothing. An order's lines are relationships."""
    rng, orders = np.random.default_rng(3), 60
    placed = pd.Timestamp("2021-01-01") + pd.to_timedelta(rng.integers(0, 700, orders), "D")
    order_ids, buyers = [f"o{n}" for n in range(orders)], rng.choice([0, 0, 0, 1, 2, 3, 4], orders)
    firms = {"id": FIRMS, "name": FIRMS, "country": ["Peru", "Chad"] * 3, "founded": placed[:6]}
    nodes = [
        pd.DataFrame(firms | {"label": "Firm", "latitude": rng.normal(40, 9, 6)}),
        pd.DataFrame({"id": GOODS, "name": GOODS, "label": "Good", "price": np.arange(6) + 0.5}),
        pd.DataFrame(
            {"id": order_ids, "label": "Order", "due": placed + pd.Timedelta(days=30)}
            | {"placed": placed.strftime("%Y-%m-%d"), "freight": rng.gamma(2, 9, orders).round(2)}
        ),
    ]
    lines = {"source": np.repeat(order_ids, 3), "target": rng.choice(GOODS, 3 * orders)}
    lines |= {"unitPrice": rng.integers(100, 900, 3 * orders) / 100}
    days = placed.strftime("%Y%m%d").astype(int)
    ties = [
        pd.DataFrame(
            {"source": np.array(FIRMS)[buyers], "target": order_ids, "type": "PLACED"}
            | {"on": days}
        ),
        pd.DataFrame(lines | {"type": "HOLDS", "quantity": rng.integers(1, 9, 3 * orders)}),
        pd.DataFrame(
            {"source": rng.choice(FIRMS[:5], 40), "target": rng.choice(FIRMS[:5], 40)}
            | {"type": "JUDGED", "c3": rng.choice([-10, -2, 1, 1, 2, 5, 10], 40)}
            | {"c4": rng.integers(1_600_000_000_000, 1_700_000_000_000, 40)}
        ),
    ]
    return pd.concat(nodes, ignore_index=True), pd.concat(ties, ignore_index=True)


def shop():
    return na.from_frames(*shop_frames())
