"""Focused clusters and their outliers, steered by exemplars.

After Perozzi, Akoglu, Iglesias Sánchez and Müller, "Focused Clustering and Outlier Detection in
Large Attributed Graphs" (FocusCO), KDD 2014. `docs/benchmarks.md` names the graphs on which the
constants were chosen.
"""

from neoanalytics.analyses.focus.method.clusters import Clustering, focused_clusters, local_clusters
from neoanalytics.analyses.focus.method.steering import Request

__all__ = ["Clustering", "Request", "focused_clusters", "local_clusters"]
