"""Working out what a graph's labels, properties and types are, and looking at it accordingly.

`inference` makes a `Model` of a sample, and `subjects` a `Structure` of the relationships.
`overrides` lets a file overrule both. `source` applies them to whatever holds a graph.
The rules are general: none knows the labels or properties of any data set.
"""
