"""Scores of communities in an attributed graph, and rankings of the anomalous ones.

Source: Perozzi and Akoglu, "Discovering Communities and Anomalies in Attributed Graphs", 2018.
"""
