"""The options that turn a typed graph into an attributed one."""

from dataclasses import dataclass, field
from typing import Any

from neoanalytics.errors import InputError
from neoanalytics.graph.lens import Lens, in_one_form
from neoanalytics.options import WithLens


@dataclass(frozen=True)
class Projection:
    """The options of `WithProjection` in one form. An empty tuple stands for the default."""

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
    strong_links: bool = False
    """For a method that counts links: `weight` chooses those that count."""

    @classmethod
    def of(cls, **options: Any) -> "Projection":
        of_lens = {name: options.pop(name, None) for name in WithLens.declared()}
        own = in_one_form(options)
        if own.get("about") is not None:
            own["label"] = (chosen_label(own["about"], *own.get("label", ())),)
        return cls(**own, lens=Lens.of(**of_lens))

    @property
    def chooses_graph(self) -> bool:
        """Whether any option says which nodes to take, or what links them."""
        return bool(self.label or self.relationship or self.via)

    def parameters(self) -> dict[str, Any]:
        """The options that were given, for a result's `parameters`."""
        implied = ("lens", "strong_links", *(["label"] if self.about else []))
        given = {name: value for name, value in vars(self).items() if value and name not in implied}
        return given | self.lens.parameters()


def chosen_label(about: str, *labels: str | None) -> str:
    """The subject, unless `--label` names other nodes."""
    if {about} != {about, *filter(None, labels)}:
        raise InputError(f"--about already chooses the {about} nodes. Leave out --label.")
    return about
