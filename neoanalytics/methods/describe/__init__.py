"""Description-driven community mining (DCM; Pool, Bonchi and van Leeuwen, 2014).

`search` is the way in. `mining` alternates between `climbing`, which makes a group denser, and
`remine`, which describes it. `expression` and `parser` are the query language.
"""
