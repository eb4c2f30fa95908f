"""Description-driven community mining (DCM; Pool, Bonchi and van Leeuwen, 2014).

`search` is the way in. `mining` alternates between `climbing`, which makes a group denser, and
`growth`, which describes it briefly, or `remine`, which does so as published. `chance` and
`held_out` say how far to believe the outcome. `expression` and `parser` are the query language.
"""
