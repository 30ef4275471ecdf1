"""Values set by path, such as `segments.lower.thickness`, laid over a design's document."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from surgecheck.documents.document_parser import from_python, parse_document
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import FLAGS, item_name
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.quantities.typed_quantities import SI

EVERY_ITEM = "*"
_REMOVE = ("null", "~")


def override(root: Keys, path: str, value: Any) -> Keys:
    """The document with a value set at a path. None, or the text `null`, removes the key."""
    place = Place(f"--set {path}")
    if not path.strip(".") or path != path.strip("."):
        raise InputError(Fault("this is no path", "Write one such as gate.closing_time.", place))
    changed = _set(root, _in_form(root, path, place), _node(value, place), place)
    assert isinstance(changed, Keys)
    return changed


def described(overrides: Mapping[str, Any]) -> dict[str, str]:
    """The values as text, for the report."""
    return {
        path: f"{value.number:g} (SI)" if isinstance(value, SI) else str(value)
        for path, value in overrides.items()
    }


def split_item(rest: str, names: list[str]) -> tuple[list[int], str] | None:
    """The items that a path starts with and what follows; a name may itself hold dots."""
    matches = [name for name in names if rest == name or rest.startswith(f"{name}.")]
    if matches:
        name = max(matches, key=len)
        return [names.index(name)], rest[len(name) + 1 :]
    first, _, rest = rest.partition(".")
    return (list(range(len(names))), rest) if first == EVERY_ITEM and names else None


def _in_form(root: Keys, path: str, place: Place) -> str:
    """The path in the design's own form, `gate` or `gates`. Refused where it has two readings."""
    key, _, rest = path.partition(".")
    if not rest or key in root.items:
        return path
    if key in ("gate", "unit") and isinstance(gates := root.items.get("gates"), Rows):
        rest = rest if key == "gate" else path
        moving = [gate for gate in gates.items if not _holds(gate)]
        if len(moving) == 1 and (name := item_name(moving[0])):
            return f"gates.{name}.{rest}"
        fix = f"Write gates.*.{rest} for all, or a gate's name in place of the star."
        raise InputError(Fault(f"the design lists `gates`, and has no `{key}`", fix, place))
    if key == "gates" and "gate" in root.items:
        name, _, rest = rest.partition(".")
        short = rest if rest.partition(".")[0] == "unit" else f"gate.{rest or 'closing_time'}"
        if rest and name in (EVERY_ITEM, "gate"):
            return short
        cause = "the design has one `gate`, and lists no `gates`"
        raise InputError(Fault(cause, f"Write {short}.", place))
    return path


def _holds(gate: Node) -> bool:
    flag = gate.items.get("holds") if isinstance(gate, Keys) else None
    return isinstance(flag, Scalar) and FLAGS.get(str(flag.value).strip().casefold(), False)


def _has(node: Node | None, path: str) -> bool:
    for key in path.split("."):
        if isinstance(node, Rows):
            return True
        node = node.items.get(key) if isinstance(node, Keys) else None
    return node is not None


def _node(value: Any, place: Place) -> Node | None:
    if value is None or (isinstance(value, str) and value.strip() in _REMOVE):
        return None
    if isinstance(value, SI):
        return Scalar(value, place)
    if not isinstance(value, str):
        return from_python(value, place.file).root
    text = value.strip()
    # Only a list, a mapping or quoted text is YAML: `5 ft 6"` and `pipe #2` stay as typed.
    if not text.startswith(("[", "{", '"', "'")):
        return Scalar(text or None, place)
    document = parse_document(text, place.file)
    if document.faults:
        raise InputError(*document.faults)
    return document.root


def _set(node: Node | None, rest: str, value: Node | None, place: Place) -> Node | None:
    if not rest:
        if node is None and value is None:
            raise InputError(Fault("there is no such key to remove", "Check the path.", place))
        return value
    if isinstance(node, Rows):
        return _set_items(node, rest, value, place)
    key, _, rest = rest.partition(".")
    keys = node if isinstance(node, Keys) else Keys({}, place)
    if isinstance(node, Scalar) and node.value is not None:
        keys = Keys({"name": node}, node.place)  # A material given by its name alone.
    items = dict(keys.items)
    if (
        key in ("intakes", "segments", "gates", "pumps", "devices", "cases")
        and rest
        and key not in items
    ):
        raise InputError(Fault(f"the design lists no {key}", "Check the path.", place))
    if (child := _set(items.get(key), rest, value, place)) is None:
        del items[key]
    else:
        items[key] = child
    return Keys(items, keys.place, {key: place, **keys.key_places})


def _set_items(rows: Rows, rest: str, value: Node | None, place: Place) -> Rows:
    names = [item_name(item) or str(index) for index, item in enumerate(rows.items)]
    if (found := split_item(rest, names)) is None:
        name = rest.partition(".")[0]
        raise InputError(Fault(f"nothing here is named {name!r}", did_you_mean(name, names), place))
    items: list[Node | None] = list(rows.items)
    chosen, rest = found
    if value is None and rest:  # The star removes a key from those that have it.
        chosen = [index for index in chosen if _has(items[index], rest)] or chosen
    elif rest.startswith("unit."):  # And it gives no draw-off a unit.
        chosen = [
            i for i in chosen if _has(items[i], "unit") or not _holds(rows.items[i])
        ] or chosen
    for index in chosen:
        items[index] = _set(items[index], rest, value, place)
    return replace(rows, items=tuple(item for item in items if item is not None))
