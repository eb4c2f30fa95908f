"""The options that turn a typed graph into an attributed one."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypedDict, Unpack

from neoanalytics.errors import InputError


class ProjectionOptions(TypedDict, total=False):
    """The keywords that every attributed method takes."""

    label: str | Sequence[str] | None
    relationship: str | Sequence[str] | None
    via: str | None
    attribute: str | Sequence[str] | None
    attribute_via: str | Sequence[str] | None
    signatures: bool
    weight: str | None
    largest_component: bool


@dataclass(frozen=True)
class Projection:
    """`ProjectionOptions` in one form. An empty tuple stands for the default."""

    label: tuple[str, ...] = ()
    relationship: tuple[str, ...] = ()
    via: str | None = None
    attribute: tuple[str, ...] = ()
    attribute_via: tuple[str, ...] = ()
    signatures: bool = False
    weight: str | None = None
    largest_component: bool = False

    @classmethod
    def of(cls, **options: Unpack[ProjectionOptions]) -> "Projection":
        for name in options.keys() - ProjectionOptions.__annotations__.keys():
            known = ", ".join(ProjectionOptions.__annotations__)
            raise InputError(f"There is no option {name!r}. The projection options are {known}.")
        return cls(
            label=_several(options.get("label")),
            relationship=_several(options.get("relationship")),
            via=options.get("via"),
            attribute=_several(options.get("attribute")),
            attribute_via=_several(options.get("attribute_via")),
            signatures=options.get("signatures", False),
            weight=options.get("weight"),
            largest_component=options.get("largest_component", False),
        )

    def parameters(self) -> dict[str, Any]:
        """The options that were given, for a result's `parameters`."""
        return {name: value for name, value in asdict(self).items() if value}


def _several(value: str | Sequence[str] | None) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(dict.fromkeys(value or ()))
