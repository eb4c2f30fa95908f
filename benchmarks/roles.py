"""How well `roles` recovers planted roles."""

from statistics import mean

from sklearn.metrics import normalized_mutual_info_score

import neoanalytics as na
from benchmarks.harness import Section
from neoanalytics.loading.generators import planted_roles

SEEDS = range(10)


def run() -> list[Section]:
    rows = []
    for planted in (3, 5, 8):
        for method in ("kmeans", "hierarchical"):
            scores, counts = [], []
            for seed in SEEDS:
                tables, truth = planted_roles(roles=planted, seed=seed)
                result = na.Graph(tables).roles("Member", method=method)
                found = result.to_frame().sort_values("id")["role"]
                scores.append(float(normalized_mutual_info_score(truth, found)))
                counts.append(len(result.roles))
            right = f"{counts.count(planted)} of {len(SEEDS)}"
            rows.append([planted, method, right, mean(scores), min(scores), mean(scores) >= 0.95])
    return [
        Section(
            "Planted roles",
            "`roles` with the count chosen from the data, on `planted_roles`: 200 members a role, "
            "neighbouring roles share a relationship type, and 10% of types are noise. Ten seeds. "
            "The target is a mean NMI of 0.95.",
            ("Roles", "Method", "Count right", "Mean NMI", "Lowest NMI", "Met"),
            rows,
        )
    ]
