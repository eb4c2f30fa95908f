"""Which privilege a refusal asks for. Neo4j has one code for them all, so its words decide."""

import re

_PRIVILEGES = (
    # What the server says, the privilege, and the least of the built-in roles that has it.
    ("new node label", "CREATE NEW NODE LABEL", "publisher"),
    ("new relationship type", "CREATE NEW RELATIONSHIP TYPE", "publisher"),
    ("new property name", "CREATE NEW PROPERTY NAME", "publisher"),
    ("^(database )?access", "ACCESS", "reader"),
    ("^executing (admin )?procedure", "EXECUTE PROCEDURE", "PUBLIC"),
    ("^show index", "SHOW INDEX", "reader"),
    ("^show constraint", "SHOW CONSTRAINT", "reader"),
    ("^schema operation '\\w*index", "INDEX MANAGEMENT", "architect"),
    ("^schema operation '\\w*constraint", "CONSTRAINT MANAGEMENT", "architect"),
    ("^set property", "SET PROPERTY", "publisher"),
    ("^set label", "SET LABEL", "publisher"),
    ("^remove label", "REMOVE LABEL", "publisher"),
    ("^create (node|relationship)", "CREATE", "publisher"),
    ("^delete (node|relationship)", "DELETE", "publisher"),
    ("^write operations", "WRITE", "publisher"),
)
"""`editor` may write too, but not under the new names that every run and load needs."""


def refusal(where: str, said: str) -> str:
    """The message for a server that answered `Forbidden` with the words `said`."""
    quoted = said.partition(" See GRANT")[0].rstrip(".")
    for words, privilege, role in _PRIVILEGES:
        if re.search(words, said, re.IGNORECASE):
            reading = " Analyses work without --write." if role == "publisher" else ""
            return (
                f"This user lacks the privilege {privilege} at {where} ({quoted}). Ask an "
                f"administrator for it, or for the role {role}, which has it.{reading}"
            )
    return f"This user lacks a privilege at {where} ({quoted}). Ask an administrator for it."
