"""A design between reading and assembly: plain data in SI, and the faults found so far."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from surgecheck.documents.located_values import Scalar
from surgecheck.documents.schema_reader import Reading
from surgecheck.faults import Fault, Place
from surgecheck.files.text_files import Source

T = TypeVar("T")

# Two lengths or levels that differ by less are the same, whatever units they were typed in.
SAME_LENGTH = 1e-6


@dataclass(frozen=True)
class Draft(Reading):
    """Values at fault are missing, so that each step checks only what could be read."""

    file: str = ""
    folder: Path = Path()
    sources: list[Source] = field(default_factory=list)
    unit_hints: dict[Place | None, str] = field(default_factory=dict)
    tables: dict[str, Any] = field(default_factory=dict)
    # By a segment's path, the elevation at which its table says that it starts.
    surveyed: dict[str, Scalar] = field(default_factory=dict)
    # By a valve's path, the curve that was read from its data sheet.
    valve_curves: dict[str, Any] = field(default_factory=dict)
    # As `Design.written`.
    written: dict[str, dict[str, Any]] = field(default_factory=dict)

    def table(self, key: str, read: Callable[[], T]) -> T:
        """A table or record that was read before under this key, or else is read now."""
        if key not in self.tables:
            self.tables[key] = read()
        table: T = self.tables[key]
        return table

    @property
    def rising(self) -> bool:
        return bool(self.data.get("rising_main"))

    def given(self, path: str) -> bool:
        """Whether the user wrote this key, rightly or not."""
        return path in self.places

    def refuse(self, path: str, cause: str, fix: str) -> None:
        self.faults.append(Fault(cause, fix, nearest_place(self.places, path, self.file)))

    def warn(self, path: str, cause: str, fix: str) -> None:
        self.warnings.append(Fault(cause, fix, nearest_place(self.places, path, self.file)))

    def assume(self, owner: dict[str, Any], path: str, value: Any, reason: str) -> None:
        """Set the last key of `path` in `owner`, unless the user gave it or there is no value."""
        key = path.rpartition(".")[2]
        if key not in owner and not self.given(path) and value is not None:
            owner[key] = value
            self.assumed[path] = reason

    def recast(self, path: str, row: dict[str, Any], **keys: Any) -> None:
        """Put an item's keys in another form, or remove them, and note how they were written."""
        for key, value in keys.items():
            self.written.setdefault(path, {}).setdefault(key, row.pop(key, None))
            if value is not None:
                row[key] = value

    def section(self, key: str) -> dict[str, Any]:
        section: dict[str, Any] = self.data.get(key, {})
        return section

    def items(self, key: str) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each item of a list with its path; one that could not be read is empty."""
        for index, item in enumerate(self.data.get(key, ())):
            yield f"{key}.{(item or {}).get('name', index)}", item or {}

    def gates(self) -> list[tuple[str, str, dict[str, Any]]]:
        """Each gate with its path and name, whichever way the design gives them."""
        if self.given("gates"):
            return [(path, gate.get("name", ""), gate) for path, gate in self.items("gates")]
        pumps_alone = self.given("pumps") and not self.given("gate")
        return [] if pumps_alone else [("gate", "gate", self.section("gate"))]


def nearest_place(places: Mapping[str, Place], path: str, file: str) -> Place:
    """Where a path is written; for a key that is not, where the nearest thing around it is."""
    while path and path not in places:
        path = path.rpartition(".")[0]
    return places.get(path, Place(file))
