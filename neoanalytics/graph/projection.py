"""The options that turn a typed graph into an attributed one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

from neoanalytics.errors import InputError
from neoanalytics.graph.lens import Lens, LensOptions, several


class ProjectionOptions(LensOptions, total=False):
    """The keywords that every attributed method takes."""

    about: str | None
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
    about: str | None = None
    lens: Lens = field(default_factory=Lens)

    @classmethod
    def of(cls, **options: Unpack[ProjectionOptions]) -> "Projection":
        for name in options.keys() - ProjectionOptions.__annotations__.keys():
            known = ", ".join(ProjectionOptions.__annotations__)
            raise InputError(f"There is no option {name!r}. The projection options are {known}.")
        about, labels = options.get("about"), several(options.get("label"))
        return cls(
            label=labels if about is None else (chosen_label(about, *labels),),
            relationship=several(options.get("relationship")),
            via=options.get("via"),
            attribute=several(options.get("attribute")),
            attribute_via=several(options.get("attribute_via")),
            signatures=options.get("signatures", False),
            weight=options.get("weight"),
            largest_component=options.get("largest_component", False),
            about=about,
            lens=Lens.of(options.get("model"), options.get("where"), options.get("without")),
        )

    @property
    def chooses_graph(self) -> bool:
        """Whether any option says which nodes to take, or what links them."""
        return bool(self.label or self.relationship or self.via)

    def parameters(self) -> dict[str, Any]:
        """The options that were given, for a result's `parameters`."""
        implied = ("lens", "label") if self.about else ("lens",)
        given = {name: value for name, value in vars(self).items() if value and name not in implied}
        return given | self.lens.parameters()


def chosen_label(about: str, *labels: str | None) -> str:
    """The subject, unless `--label` names other nodes."""
    if {about} != {about, *filter(None, labels)}:
        raise InputError(f"--about already chooses the {about} nodes. Leave out --label.")
    return about
