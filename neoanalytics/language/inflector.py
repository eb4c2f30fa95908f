"""The `pluralizer` library, set up for the names of tables and labels. `words` imports it late.

Each rule here mends a slip of the library's on such names. A later rule overrules an earlier one.
"""

import re

from pluralizer import Pluralizer

_PRONOUNS = "me us we our my he she they their his her its this these that those are were have"
_UNCHANGED = f"{_PRONOUNS} info feedback"
_REGULAR = (
    "agenda aid api avalanche cache cpu die emoji epoch german gpu guru headache "
    "hoodie justice kpi lemma mail menu monarch mri niche poi premise schema selfie sku stomach "
    "taxi tech tranche uri wiki"
)
_WITH_ES = "bias index lens virus"

_SINGULARS = {
    r"([iu]s|data|nova|news|series|species)$": "$1",
    r"(\Bga|(?:f|re|xc|mis)use|^leave)s$": "$1",  # sagas, fuses, an employee's leaves
    r"stases$": "stasis",
    r"archies$": "archy",
    r"\B(?<!wo)(?<!s)men$": "men",  # specimen, Firmen
}

INFLECTOR = Pluralizer()
INFLECTOR.add_plural_rule(re.compile(r"([ei]men|nova|é|\Bga)s?$"), "$1s")
for plural, singular in _SINGULARS.items():
    INFLECTOR.add_singular_rule(re.compile(plural), singular)
for words, ending in ((_UNCHANGED, ""), (_REGULAR, "s"), (_WITH_ES, "es")):
    for word in words.split():
        INFLECTOR.add_irregular_rule(word, word + ending)
