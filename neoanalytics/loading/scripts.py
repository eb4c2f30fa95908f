"""Cypher scripts, as cypher-shell takes them: statements, and the commands between them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.archives import read_files
from neoanalytics.loading.contents import readable
from neoanalytics.loading.decoding import as_utf8
from neoanalytics.loading.literals import lift_rows
from neoanalytics.loading.names import ending
from neoanalytics.loading.sheet import quoted
from neoanalytics.loading.tables import Step

_ENDINGS = (".cypher", ".cql", ".cyp")
_BYTES_SNIFFED = 4_000
_OPENING = re.compile(
    rb"(?is)(\xef\xbb\xbf)?(\s++|//[^\n]*+|/\*.*?\*/)*+"
    rb"(:begin\b|:params? |begin\s+(create|unwind) |(create|merge|match)\s*\(\s*\w*\s*[:{)]|"
    rb"create (\w+ )?(constraint|index)\s+\w+\s+[\w(]|unwind\s+\[|load csv (with|from) )"
)
_BLANK = re.compile(r"(?:[\s;]++|//[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_STATEMENT = re.compile(
    r"""(?:[^;'"`/]++|'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+"|`[^`]*+`|//[^\n]*+|/\*.*?\*/"""
    r"|/(?!\*))*+",
    re.DOTALL,
)
_COMMAND = re.compile(r"(?i):(\w+)[ \t]*|(begin|commit|rollback|schema await)[ \t;]*(?=\r?\n|\Z)")
_PARAMETER = re.compile(r"(`[^`]+`|\w+)\s*(?:=>|:)\s*(.+)", re.DOTALL)
_SCHEMA = re.compile(r"(?i)(create|drop)\s+(\w+\s+)?(constraint|index)\b")
_QUOTED = re.compile(
    r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+"|`[^`]*+`|//[^\n]*+|/\*.*?\*/""", re.DOTALL
)
_PARAMETER_MARKS = re.compile(_QUOTED.pattern + r"|[][{}()\n;]", re.DOTALL)
_PLAIN = re.compile(
    r"(?i)(create|merge)\s*(\w*\s*=\s*)?\(|(optional|match|unwind|with|return|load|foreach|call)\b"
)
_LOOKUP = re.compile(r"(?i)\b(match|merge)\b")
_SUBQUERY = re.compile(r"(?i)\b(count|exists|collect)\s*\{")
_UNIQUE = re.compile(r"(?i)\bis\s+(\w+\s+)?unique\b")
_SCHEMA_NAME = re.compile(
    r"(?i)\w+\s+(?:\w+\s+)?(?:constraint|index)\s+(?!(?:if|for|on)\b)(`[^`]+`|\w+)"
)
_BEYOND_A_TRANSACTION = re.compile(r"(?i)\bcall\s*+[^\s({]|\bin\s+(\S+\s+){0,2}transactions\b")


@dataclass(frozen=True)
class Statement:
    text: str
    line: int
    sets_parameters: bool = False
    """Whether it stands for `:param`, and returns one map."""

    @property
    def is_schema(self) -> bool:
        """Whether it creates or drops an index or a constraint."""
        return bool(_SCHEMA.match(self.text))

    @property
    def creates_schema(self) -> bool:
        return self.is_schema and self.text[:6].lower() == "create"

    @property
    def is_plain(self) -> bool:
        """Whether a rollback undoes all of it: it only reads and writes, with no procedure."""
        code = self._code
        return bool(_PLAIN.match(code)) and not _BEYOND_A_TRANSACTION.search(code)

    @property
    def looks_up(self) -> bool:
        """Whether it may find nodes that it has not created."""
        return bool(_LOOKUP.search(self._code))

    @property
    def has_subquery(self) -> bool:
        """Whether one of its expressions holds a query."""
        return bool(_SUBQUERY.search(self._code))

    @property
    def schema_name(self) -> str | None:
        """The name of the index or constraint that it creates or drops, if it gives one."""
        found = _SCHEMA_NAME.match(self.text)
        return found[1].strip("`") if found else None

    @property
    def creates_index(self) -> bool:
        found = _SCHEMA.match(self.text)
        return self.creates_schema and found is not None and found[3].lower() == "index"

    @property
    def creates_uniqueness(self) -> bool:
        return self.creates_schema and bool(_UNIQUE.search(self._code))

    @property
    def _code(self) -> str:
        """Its text without what is quoted, and without comments."""
        return _QUOTED.sub(lambda own: " " if own[0][0] == "/" else "_", self.text)

    @property
    def lifted(self) -> tuple[str, dict[str, Any]]:
        """What to send: its text, and any rows that were taken out of it as parameters."""
        return lift_rows(self.text)


@dataclass
class Transaction:
    """Statements that apply together or not at all."""

    statements: list[Statement] = field(default_factory=list)
    explicit: bool = False
    """Whether `:begin` opened it."""


@dataclass(frozen=True)
class Script:
    origin: str
    transactions: list[Transaction]
    notes: tuple[str, ...]

    @property
    def statements(self) -> list[Statement]:
        return [statement for each in self.transactions for statement in each.statements]

    @property
    def step(self) -> Step:
        """Its line of the plan. What it creates is known only once it has run."""
        reading = f"a Cypher script of {counted(len(self.statements), 'statement')}"
        return Step(self.origin, None, None, reading)


def is_script(name: str, start: bytes) -> bool:
    """Whether a file's name or its first bytes are those of a Cypher script."""
    return ending(name) in _ENDINGS or bool(_OPENING.match(start[:_BYTES_SNIFFED]))


def names_a_script(path: Path) -> bool:
    """Whether `path` is a Cypher script. A pipe is left unread."""
    if not path.is_file():
        return is_script(path.name, b"") and not path.is_dir()
    with readable(str(path)), path.open("rb") as file:
        return is_script(path.name, file.read(_BYTES_SNIFFED))


def read_script(path: Path, encoding: str | None = None) -> Script:
    """The transactions of a script. Raises `InputError` for what would not run to its end."""
    origin, notes = str(path), list[str]()
    text = as_utf8(read_files(path, notes)[0].data, origin, encoding, notes).decode()
    text = text if "\n" in text else text.replace("\r", "\n")
    done: list[Transaction] = []
    begun: tuple[Transaction, int] | None = None
    for command, statement in _pieces(text, origin):
        where = f"{origin}, line {statement.line}"
        if command == "begin" and not begun:
            begun = Transaction(explicit=True), statement.line
        elif command in ("commit", "rollback") and begun:
            done += [begun[0]] * (command == "commit")
            begun = None
        elif command:
            raise InputError(f"{where}: :{command} is out of place. Pair each :begin with :commit.")
        elif begun:
            begun[0].statements.append(statement)
        else:
            done.append(Transaction([statement]))
    if begun:
        raise InputError(
            f"{origin}, line {begun[1]}: :begin has no :commit, so the script may be cut off. "
            "Complete it."
        )
    script = Script(origin, [each for each in done if each.statements], tuple(notes))
    if not script.transactions:
        raise InputError(f"{origin} is empty. Give a script with statements in it.")
    return script


def _pieces(text: str, origin: str) -> Iterator[tuple[str | None, Statement]]:
    """Each statement, or command about transactions, with its line."""
    place, passed, line = 0, 0, 1
    while (place := _end(_BLANK, text, place)) < len(text):
        line, passed = line + text.count("\n", passed, place), place
        found = _COMMAND.match(text, place)
        command = (found[1] or found[2]).lower() if found else None
        if not found:
            end = _end(_STATEMENT, text, place)
            if text[end : end + 1] not in ("", ";"):
                raise InputError(
                    f"{origin}, line {line + text.count(chr(10), place, end)}: a quote or comment "
                    "opens and does not close. Close it."
                )
            yield None, Statement(text[place:end].rstrip(), line)
        elif command == "auto":
            end = found.end()
        elif command in ("param", "params"):
            written, end = _parameter_text(text, found.end())
            yield None, _parameters(written, f"{origin}, line {line}", line)
        elif command in ("exit", "quit"):
            return
        elif command in ("begin", "commit", "rollback", "schema await"):
            end = found.end()
            if command != "schema await":
                yield command, Statement("", line)
        else:
            raise InputError(
                f"{origin}, line {line}: the command {quoted(':' + str(command))} is not run. "
                "Remove it. --database chooses the database, and `load` takes several scripts."
            )
        place = end


def _end(pattern: re.Pattern[str], text: str, place: int) -> int:
    found = pattern.match(text, place)
    return found.end() if found else place


def _parameter_text(text: str, start: int) -> tuple[str, int]:
    """A parameter without comments, and its end: a line's or a `;`, outside its brackets."""
    depth, end = 0, len(text)
    for mark in _PARAMETER_MARKS.finditer(text, start):
        depth += (mark[0] in ("[", "{", "(")) - (mark[0] in ("]", "}", ")"))
        if mark[0] in ("\n", ";") and depth <= 0:
            end = mark.start()
            break
    return _QUOTED.sub(lambda found: " " if found[0][0] == "/" else found[0], text[start:end]), end


def _parameters(text: str, where: str, line: int) -> Statement:
    text = text.strip()
    if not text.startswith("{"):
        if not (found := _PARAMETER.fullmatch(text)):
            raise InputError(f"{where}: :param is not understood. Write :param name => value.")
        text = f"{{{found[1]}: {found[2]}\n}}"
    return Statement(f"RETURN {text}", line, sets_parameters=True)
