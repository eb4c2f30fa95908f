"""What a command's folder says of itself, as `COMMAND` in its `__init__.py`."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import Any, Literal

from neoanalytics.options import Options


@dataclass(frozen=True, eq=False)
class Command:
    """All that Python, the command line and `explore` need to offer an analysis.

    The folder's docstring is its manual entry: the definition, the source and an example. The work
    is the function of the command's name in the folder's `analysis.py`.
    """

    options: type[Options]
    _: KW_ONLY
    returns: str | Mapping[str, str]
    """The result's class by its dotted name, where a leading dot is the folder. If the class
    depends on which of `needs` is given, this has the class for each of those options."""
    examples: tuple[str, ...] = ()
    """Command lines for `--help`. An analysis without any is offered only in Python."""
    needs: tuple[str, ...] = ()
    """The options that name the nodes it is asked about, if it needs any. Each is enough alone.
    The menu of `explore` has the commands that need none."""
    timed: bool = False
    """Whether it needs event times, and refuses a graph without any."""
    writes: bool = True
    """Whether it takes `--write`."""
    page: str | None = None
    """The file that it saves its page in, even without `--html`."""
    panel: Literal["Analyses", "Data"] = "Analyses"
    """Its heading in `--help`."""
    title: str = ""
    """Its name in `explore`."""
    prominent: bool = False
    """Whether `explore` shows it beside the menu, rather than in it."""
    subject: Literal["optional", "any label", "advised", "always"] = "optional"
    """How `explore` offers `about`. It offers the model's subjects, or `any label`. A subject is
    `advised` where unlike nodes would be mixed without one, so the menu picks the best. An
    analysis that `always` has one cannot be asked about everything."""

    @property
    def name(self) -> str:
        return self.options.command

    @property
    def folder(self) -> str:
        return f"{__package__}.{self.name}"

    @property
    def manual(self) -> str:
        """Its definition, its source and an example."""
        return inspect.getdoc(import_module(self.folder)) or ""

    @property
    def results(self) -> dict[str, str]:
        """The full names in `returns`. A class that depends on no option is under ""."""
        names = {"": self.returns} if isinstance(self.returns, str) else self.returns
        return {
            option: self.folder + name if name.startswith(".") else name
            for option, name in names.items()
        }

    @property
    def work(self) -> Callable[..., Any]:
        """It is imported only now, so that no command waits for the libraries of another."""
        return getattr(import_module(f"{self.folder}.analysis"), self.name)
