"""Which key of a segment a column's heading stands for, or looks like."""

from __future__ import annotations

import difflib
import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from surgecheck.documents.schema_reader import Schema, kind_of, load_schema
from surgecheck.quantities.quantity_kinds import Kind, kind
from surgecheck.quantities.unit_conversion import fitting
from surgecheck.tables.headings import Heading, plain_name

# The length of one reach in plan.
RUN = "plan_length"
# What a table may hold besides a segment's own keys.
SURVEY_KEYS: dict[str, Schema] = {
    "chainage": {"quantity": "length"},
    RUN: {"quantity": "length"},
    "start_chainage": {"quantity": "length"},
    "start_elevation": {"quantity": "level"},
}
# Without these a check is left out, and the report says so. A doubt about one only warns.
OPTIONAL = (
    "bend", "span", "temperature_change", "stiffeners.", "lining.groundwater_level",
    "lining.grout_pressure", "lining.gap", "material.thermal_expansion",
)  # fmt: skip
GROUNDWATER = "lining.groundwater_level"
_MISSPELT = 0.8
_AT_START = {"end_elevation": "start_elevation", "chainage": "start_chainage"}


@dataclass(frozen=True)
class Match:
    """A heading's key, with the name and the unit that it was read as."""

    key: str
    name: str
    unit: str

    @property
    def is_symbol(self) -> bool:
        return _sorted(self.name) in _by_name("symbols")


class Names:
    """The keys that a column may hold, by dotted path, and the headings that stand for each.

    A key whose schema lists `headings` is known by those alone, and only where the unit fits.
    `surveyed` holds the keys that describe a survey's point and not its pipe, each with the one
    of its two points' values that a reach takes.
    """

    def __init__(self, segment_schema: Schema) -> None:
        self.schemas = dict(_leaves(segment_schema, "")) | SURVEY_KEYS
        headed = {key: part["headings"] for key, part in self.schemas.items() if "headings" in part}
        self.headed, self.optional = headed.keys(), (*OPTIONAL, *headed)
        self.surveyed = {GROUNDWATER: "greatest"} | {
            key: part["surveyed"] for key, part in self.schemas.items() if "surveyed" in part
        }
        self._symbols = {
            name: key for key, names in headed.items() for name in _listed(",".join(names))
        } | _by_name("symbols")
        own = {_sorted(plain_name(key)): key for key in self.schemas if key not in headed}
        self._names = {name: key for name, key in own.items() if self._symbols.get(name) != key}
        self._names |= _by_name("names")

    def kind(self, key: str) -> Kind | None:
        """The kind of a key that holds numbers."""
        name = kind_of(self.schemas[key])
        return kind(name) if name else None

    def match(self, heading: Heading, cell_unit: str = "") -> Match | None:
        """The key of a heading. `cell_unit` is one that the column's cells carry."""
        above = plain_name(heading.above)
        for prefix in ([above] if above else []) + [""]:
            # A reading whose unit fits comes first: `Length (L)` is not in litres.
            matches = [
                Match(key, name, unit)
                for name, unit in heading.readings
                if (key := self._key(f"{prefix} {name}".strip(), unit or cell_unit))
            ]
            matches.sort(key=lambda match: not self._fits(match.key, match.unit))
            # A sign is no part of a name, so `Gap [%]` has a reading without its unit too.
            matches = [
                m for m in matches if m.unit in ("%", "‰") and self._fits(m.key, m.unit)
            ] or matches
            if matches:
                return matches[0]
            if _words("others") & set(above.split()):
                break
        return None

    def resembled(self, heading: Heading) -> str | None:
        """The key that a heading which matches none may have been meant for."""
        symbol = self._symbols.get(_sorted(heading.readings[0][0]))
        if symbol in ("thickness", "diameter", "outside_diameter") and not heading.unit:
            return symbol
        for name, _ in heading.readings:
            if (symbol := self._symbols.get(_sorted(name), "")).startswith(self.optional):
                return symbol
        known = self._names | _by_name("suggestive")
        del known["after"]  # Too common a word, and too like `water`.
        for name, unit in reversed(heading.readings):
            words = set(name.split())
            within = [
                other for other in known if len(other) > 3 and words >= set(other.split())
            ] or difflib.get_close_matches(_sorted(name), known, n=1, cutoff=_MISSPELT)
            keys = [known[other] for other in sorted(within, key=len, reverse=True)]
            for key in sorted(keys, key=lambda key: key.startswith(self.optional)):
                if key != "name" and (not unit or self._fits(key, unit)):
                    return key
            if unit:
                break
        return None

    def _fits(self, key: str, unit: str) -> bool:
        own = self.kind(key)
        return bool(fitting(unit, own)) if own else not unit

    def _key(self, name: str, unit: str) -> str | None:
        if key := self._single(name, unit):
            return key
        words = [word for word in name.split() if word not in _words("fillers")]
        bare = [word for word in words if word not in _words("starts") | _words("ends")]
        if key := self._single(" ".join(bare), unit):
            return _at_side(key, set(words) - set(bare))
        for cut in range(1, len(words)):
            halves = " ".join(words[:cut]), " ".join(words[cut:])
            keys = {self._names.get(_sorted(h)) or self._symbols.get(_sorted(h)) for h in halves}
            if len(keys) == 1 and None not in keys:
                return keys.pop()
        return None

    def _single(self, name: str, unit: str) -> str | None:
        name = _sorted(name)
        key = self._symbols.get(name)
        if key and self._fits(key, unit):
            return key
        if name in _words("identifiers") and not unit:
            return None
        return self._names.get(name) or self._joined.get(name)

    @functools.cached_property
    def _joined(self) -> dict[str, str]:
        """Names with their words run together, in either order: `wallthickness`."""
        return {
            "".join(words): key
            for name, key in self._names.items()
            for words in (name.split(), name.split()[::-1])
            if len(name) > 6
        }


def _at_side(key: str, sides: set[str]) -> str | None:
    """The key of a heading whose other words say at which end of a segment it holds."""
    if not sides:
        return key
    if key in _AT_START and sides <= _words("ends"):
        return key
    return _AT_START.get(key) if sides <= _words("starts") else None


def is_at_end(heading: Heading) -> bool:
    """Whether a heading speaks of the end of a segment, as `End chainage` does."""
    return has_word(heading.readings[0][0], "ends")


def measured_along(text: str) -> str | None:
    """`horizontal` or `axis`, where some words say how a chainage is measured, and nothing else.

    >>> measured_along("along-the-axis"), measured_along("Plan distance"), measured_along("no plan")
    ('axis', 'horizontal', None)
    """
    words, ways = plain_name(text).split(), _by_name("ways")
    plain = {*ways, *_words("fillers"), "chainage", "distance", "length"}
    said = {ways[word] for word in words if word in ways}
    return said.pop() if len(said) == 1 and plain.issuperset(words) else None


def way_of(heading: Heading) -> str | None:
    """`horizontal` or `axis`, where a heading says how its distances are measured."""
    name = heading.readings[0][0] if heading.text else plain_name(heading.above)
    said = {measured_along(word) for word in name.split()} - {None}
    return said.pop() if len(said) == 1 else None


def may_be_run(heading: Heading) -> bool:
    """Whether a heading leaves open if its distances count from the intake or the row above."""
    name = f"{plain_name(heading.above)} {heading.readings[0][0]}"
    return has_word(name, "distances") and not has_word(name, "cumulative")


def has_word(name: str, section: str) -> bool:
    """Whether a plain name has one of a list of words."""
    return not _words(section).isdisjoint(name.split())


def has_words_only(name: str, *sections: str) -> bool:
    """Whether all words of a plain name are in some lists."""
    return all(any(word in _words(section) for section in sections) for word in name.split())


def is_identifier(heading: Heading) -> bool:
    """Whether a column numbers the rows."""
    return heading.text == "#" or _sorted(heading.readings[0][0]) in _words("identifiers")


def is_aside(heading: Heading) -> bool:
    """Whether a column is of a sort that no review reads."""
    words = {word for name, _ in heading.readings for word in name.split()}
    return bool(_words("asides") & (words | set(plain_name(heading.above).split())))


def _leaves(schema: Schema, prefix: str) -> Iterator[tuple[str, Schema]]:
    for key, part in schema.get("properties", {}).items():
        if part.get("readOnly"):
            continue
        for option in part.get("anyOf", (part,)):
            if "properties" in option:
                yield from _leaves(option, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key}", option


def _sorted(name: str) -> str:
    """A name whatever the order of its words: `diameter inner` is `inner diameter`."""
    return " ".join(sorted(name.split()))


def _listed(text: str) -> list[str]:
    return [_sorted(plain_name(name)) for name in text.split(",")]


def _section(name: str) -> Mapping[str, str]:
    section: Mapping[str, str] = load_schema(Path(__file__).with_name("profile_headings.yaml"))[
        name
    ]
    return section


@functools.cache
def _by_name(section: str) -> dict[str, str]:
    return {name: key for key, names in _section(section).items() for name in _listed(names)}


@functools.cache
def _words(section: str) -> frozenset[str]:
    return frozenset(_listed(str(_section(section))))
