"""Holding findings to their word: queries give the figures, and texts have no other number."""

import re
from decimal import Decimal

from neoanalytics.results.verification import verified

_NUMBER = re.compile(r"(under )?(?<![\w.])([-−]?\d(?:[\d,]*\d)?(?:\.\d+)?(?:e[-+]?\d+)?)(%?)")


def stray_numbers(finding):
    """The numbers in its text that round no figure or score, outside the graph's own words."""
    text = finding.text
    words = [*finding.quotes, *(mention.text for mention in finding.mentions)]
    for word in sorted(words, key=len, reverse=True):
        text = re.sub(rf"(?<![\w.,]){re.escape(word)}(?!\w|[.,]\d)", " ", text)
    known = [*finding.figures.values(), *finding.scores.values()]
    known = [value for value in known if isinstance(value, int | float)]
    return [
        match[0]
        for match in _NUMBER.finditer(text)
        if not any(_rounds(value, *match.groups()) for value in known)
    ]


def _rounds(value, under, digits, percent):
    shown = Decimal(digits.replace(",", "").replace("−", "-"))
    value = value * 100 if percent else value
    if percent and ((under and 0 < value < shown) or (shown == 99 and 99 <= value < 100)):
        return True
    return abs(value - float(shown)) <= 0.500001 * 10.0 ** shown.as_tuple().exponent


def faults_of(result, cypher):
    """What is wrong with a result's findings. `cypher(query, **parameters)` gives rows."""
    opening = result._overview if result.command == "report" else ()
    findings, faults = [*opening, *result.findings], []
    for check in verified(findings, lambda query, parameters: cypher(query, **parameters)):
        if not check.agrees:
            own = findings[check.finding]
            faults.append(f"{own.text}\n  states {own.figures}\n  Neo4j: {check.returned}")
    for own in findings:
        if strays := stray_numbers(own):
            faults.append(f"{own.text}\n  has {strays} beside {own.figures} and {own.scores}")
        if unsaid := [named.text for named in own.mentions if named.text not in own.text]:
            faults.append(f"{own.text}\n  does not name {unsaid}")
        if bool(own.figures) != bool(own.cypher):
            faults.append(f"{own.text}\n  has figures without a query, or the reverse")
    return faults


def assert_proved(result, cypher):
    faults = faults_of(result, cypher)
    assert not faults, "\n".join(faults)
