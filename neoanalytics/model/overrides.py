"""Reading a model file, which overrules what was inferred. Each mistake is named by its key."""

import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, get_args

from neoanalytics.errors import InputError
from neoanalytics.graph import spellings
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.lookup import suggestion
from neoanalytics.graph.model import Label, Model, Property, PropertyKind, Subject
from neoanalytics.graph.routes import Route
from neoanalytics.language.words import toml_key
from neoanalytics.methods.projection.edges import parse_path
from neoanalytics.model.inference import THE_KEY, THE_NAME, with_names
from neoanalytics.model.labels import with_subtypes

SAID = "the model file says so"
ROLES = ("data", "marker", "bookkeeping")
ORDERS = {"day-first date": "day first", "month-first date": "month first"}
KINDS = (*get_args(PropertyKind), *ORDERS)
READINGS = ("list by |", spellings.QUOTED, spellings.BRACKETED, "number in kg")
"""Kinds that say how texts read. Any mark or unit may take the place of those shown."""

_TOP = ("symmetric", "subjects", "labels", "main_measure", "measures")
_OF_LABEL = ("role", "key", "caption", "links", "described_by", "properties")
_TEXTUAL = ("category", "identifier", "text")

Key = tuple[str, ...]


def kind_in_file(own: Property) -> str:
    """What a model file says for a property to be as it is."""
    if _is_reading(own.spelling) and spellings.spelling_of(own.spelling).kind == own.kind:
        return own.spelling
    said = (name for name, order in ORDERS.items() if own.firm and own.spelling == order)
    return next(said, own.kind) if own.kind == "date" else own.kind


def _is_reading(kind: Any) -> bool:
    known = isinstance(kind, str) and spellings.named(kind) is not None
    return known and (spellings.is_list(kind) or bool(spellings.unit_of(kind)))


class Overrides:
    """What the model file of a lens says. Without a file, it says nothing."""

    def __init__(self, lens: Lens) -> None:
        self._path = lens.model
        try:
            self._file = tomllib.loads(lens.model_text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(
                f"{lens.model} is not TOML: {error}. Mend that line, or write the file afresh "
                "with `neoanalytics schema --save-model FILE`."
            ) from None

    def model(self, inferred: Model) -> Model:
        """`inferred`, overruled. The whole file is checked, so that no mistake lies in wait."""
        if not self._file:
            return inferred
        self._table((), self._file, "setting", _TOP)
        given = self._table(("labels",), self._file.get("labels", {}), "label", inferred.labels)
        labels = dict(inferred.labels)
        for name, label in inferred.labels.items():
            inherited = self._changes(inferred, given, label)
            own = self._table(("labels", name), given.get(name, {}), "setting", _OF_LABEL)
            changes = self._differing(name, label, own, inferred)
            properties = inherited.get("properties", {}) | changes.get("properties", {})
            labels[name] = self._label(
                name, label, inherited | changes | {"properties": properties}
            )
        symmetric = inferred.symmetric
        if "symmetric" in self._file:
            listed = self._names(("symmetric",), self._file["symmetric"], "type", inferred.types)
            symmetric = {kind: inferred.symmetric.get(kind, SAID) for kind in listed}
        model = replace(inferred, labels=with_subtypes(labels), symmetric=symmetric)
        self.subjects(model)
        for name in given:
            self.subject(model, Subject(name, (), ()))
        return model

    def subjects(self, model: Model) -> list[str] | None:
        """The subjects in their order, if the file lists them."""
        if "subjects" not in self._file:
            return None
        return self._names(("subjects",), self._file["subjects"], "label", model.labels)

    def subject(self, model: Model, inferred: Subject) -> Subject:
        """`inferred`, with the routes that the file gives its label."""
        own = self._file.get("labels", {}).get(inferred.label, {})
        routes = {
            setting: tuple(
                self._route(("labels", inferred.label, setting), text, model)
                for text in self._texts(("labels", inferred.label, setting), own[setting])
            )
            for setting in ("links", "described_by")
            if setting in own
        }
        return replace(inferred, **routes)  # type: ignore[arg-type]

    def _changes(self, model: Model, given: Mapping[str, Any], label: Label) -> dict[str, Any]:
        """What a subtype inherits from the changes to its parent."""
        if label.parent not in given:
            return {}
        parent = str(label.parent)
        changes = self._differing(parent, model.labels[parent], given[parent], model)
        kinds = changes.get("properties", {})
        changes["properties"] = {name: kinds[name] for name in kinds if name in label.properties}
        return {setting: value for setting, value in changes.items() if setting != "role"}

    def _differing(
        self, name: str, label: Label, own: Mapping[str, Any], model: Model
    ) -> dict[str, Any]:
        """The checked settings that differ from what was inferred, as a saved file repeats that."""
        key, changes = ("labels", name), dict[str, Any]()
        known = [*label.properties, *(() if label.complete else model.property_names)]
        if "role" in own:
            role = self._name((*key, "role"), own["role"], "role", ROLES)
            if role != (label.role if label.role in ROLES else "data"):
                changes["role"] = "type" if role == "data" else role
        if own.get("key", label.key) != label.key:
            changes["key"] = self._name((*key, "key"), own["key"], "property", known)
        if own.get("caption", list(label.caption)) != list(label.caption):
            changes["caption"] = tuple(
                self._names((*key, "caption"), own["caption"], "property", known)
            )
        kinds = self._table((*key, "properties"), own.get("properties", {}), "property", known)
        changes["properties"] = {
            prop: kind
            if _is_reading(kind)
            else self._name((*key, "properties", prop), kind, "kind", (*KINDS, *READINGS))
            for prop, kind in kinds.items()
            if prop not in label.properties or kind != kind_in_file(label.properties[prop])
        }
        return changes

    def _label(self, name: str, label: Label, changes: Mapping[str, Any]) -> Label:
        if "role" in changes:
            label = replace(label, role=changes["role"], reason=SAID, parent=None)
        if "key" in changes:
            label = replace(label, key=changes["key"], key_reason=SAID, proven=False)
        if "caption" in changes:
            label = replace(label, caption=changes["caption"], caption_reason=SAID)
        if changes.keys() & {"key", "caption"}:
            label = with_names(replace(label, properties=_unnamed(label)))
        properties = dict(label.properties)
        for prop, kind in changes["properties"].items():
            key = ("labels", name, "properties", prop)
            properties[prop] = self._property(key, properties.get(prop), kind)
        return replace(label, properties=properties)

    def _property(self, key: Key, inferred: Property | None, kind: Any) -> Property:
        own = replace(inferred or Property(kind, SAID), reason=SAID, firm=True, refers=False)
        if kind in ORDERS:
            return replace(own, kind="date", spelling=ORDERS[kind])
        if _is_reading(kind):
            if inferred and not (inferred.kind in _TEXTUAL or inferred.spelling):
                raise self._error(key, f"Only text can be read so. Keep {inferred.kind!r}.")
            return replace(own, kind=spellings.spelling_of(kind).kind, spelling=kind)
        if kind == "number" and own.kind in _TEXTUAL:
            with_unit = spellings.unit_of(own.spelling)
            return replace(own, kind=kind, spelling=own.spelling if with_unit else "number")
        if kind == "category" and spellings.is_list(own.spelling):
            return replace(own, kind=kind, spelling="")
        spelt = own.spelling and spellings.spelling_of(own.spelling).kind == kind
        listed = {kind, own.kind} == {"vector", "embedding"}
        if kind in ("identifier", "text", "bytes", own.kind) or spelt or listed:
            return replace(own, kind=kind)
        if kind == "category" and (own.kind in (*_TEXTUAL, "number") or own.spelling):
            return replace(own, kind=kind)
        dates = " For dates stored as text, say 'day-first date' or 'month-first date'."
        raise self._error(
            key,
            f"Its values cannot be read as a {kind}. Keep {own.kind!r}, or leave it out as "
            f"'identifier' or 'text'.{dates * (kind == 'date')}",
        )

    def _route(self, key: Key, text: str, model: Model) -> Route:
        """`STEPS:Label` or `STEPS:Label.property`. Any of the three may hold colons and dots."""
        problem = f"Write {text!r} as STEPS:Label, such as 'ACTED_IN:Movie'."
        for colon in re.finditer(":", text):
            try:
                path = parse_path(text[: colon.start()], model.types, model.symmetric)
            except InputError as error:
                problem = str(error)
                continue
            rest = text[colon.end() :]
            if rest in model.labels:
                return Route(path, rest)
            for name, label in model.labels.items():
                if rest.startswith(f"{name}.") and key[-1] == "described_by":
                    known = [*label.properties, *(() if label.complete else model.property_names)]
                    return Route(
                        path, name, self._name(key, rest[len(name) + 1 :], "property", known)
                    )
            problem = f"There is no label {rest!r}. {suggestion(rest, model.labels)}"
        raise self._error(key, problem)

    def _table(self, key: Key, value: Any, what: str, known: Collection[str]) -> Mapping[str, Any]:
        if not isinstance(value, dict):
            raise self._error(
                key, f"This should be a table. Write [{toml_key(*key)}] above its lines."
            )
        for name in value:
            self._name((*key, name), name, what, known)
        return value

    def _names(self, key: Key, value: Any, what: str, known: Collection[str]) -> list[str]:
        return [self._name(key, name, what, known) for name in self._texts(key, value)]

    def _texts(self, key: Key, value: Any) -> list[str]:
        texts = [value] if isinstance(value, str) else value
        if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
            raise self._error(key, 'This should be a list of names in quotes, such as ["a", "b"].')
        return list(dict.fromkeys(texts))

    def _name(self, key: Key, value: Any, what: str, known: Iterable[str]) -> str:
        if not isinstance(value, str):
            raise self._error(key, f"This should be one {what}, in quotes.")
        if value not in known:
            advice = suggestion(value, dict.fromkeys(known))
            raise self._error(key, f"There is no {what} {value!r}. {advice}")
        return value

    def _error(self, key: Key, problem: str) -> InputError:
        return InputError(f"{self._path}, {toml_key(*key)}: {problem}")


def _unnamed(label: Label) -> dict[str, Property]:
    """The properties, where one that has ceased to be key or caption may be an attribute again."""
    return {
        name: replace(own, reason="", firm=own.kind == "identifier")
        if own.reason.startswith((THE_NAME, THE_KEY))
        else own
        for name, own in label.properties.items()
    }
