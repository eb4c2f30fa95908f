"""Single nodes that do not fit among their peers, the other nodes of their type.

A *check* measures one thing of every peer, and estimates the chance that an ordinary peer is as
extreme. `ranking` joins the checks into one score.
"""
