"""Overlapping circles inside an egonet, each with its focus, and summaries of them.

Source: Perozzi and Akoglu, "Discovering Communities and Anomalies in Attributed Graphs", 2018.
"""
