"""Amounts, ratings and event times: inferring them, and measuring with them.

`Source.quantities` gives what the model knows. `measuring.Measuring` is the way in for a command.
"""
