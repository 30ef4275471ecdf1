"""Bad input: where it is, what is wrong and what to write instead."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Place:
    """A spot in a file, counted from 1. In a table, `line` is the row.

    `file` may also name another origin, such as a command-line option. `detail` adds what line
    and column cannot say: a sheet and a cell, or a key's path where there are no lines.
    """

    file: str
    line: int | None = None
    column: int | None = None
    detail: str = ""

    def __str__(self) -> str:
        spot = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{spot} ({self.detail})" if self.detail else spot


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input, or doubtful in it."""

    cause: str
    fix: str = ""
    place: Place | None = None

    def __str__(self) -> str:
        text = f"{self.cause.rstrip('.')}. {self.fix}" if self.fix else self.cause
        return f"{self.place}: {text}" if self.place else text


@dataclass(frozen=True, slots=True)
class Implausible(Fault):
    """A value outside its usual range. One that is typed once for many paths is one warning.

    It is `outlandish` where no plant has it: far outside that range, or against other inputs.
    """

    path: str = field(default="", compare=False)
    outlandish: bool = False


class InputError(Exception):
    """The input cannot be reviewed. `faults` holds everything found wrong with it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(faults))

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults)


# What a plugin may raise without ending the run. Its `sys.exit(0)` must not look like a pass.
PLUGIN_FAILURES = (Exception, SystemExit)


def failure(plugin: str, error: BaseException) -> str:
    """The sentence that names a plugin that raised."""
    detail = " ".join(str(error).split())[:400].rstrip(".")
    return f"The plugin {plugin!r} failed: {type(error).__name__}{detail and ': '}{detail}."


def all_of(things: Iterable[object], wanted: type[T]) -> list[T]:
    """What a plugin gave, as a list. Raises TypeError where one is of another type."""
    checked = []
    for thing in things:
        if not isinstance(thing, wanted):
            raise TypeError(f"it gave {type(thing).__name__} in place of {wanted.__name__}")
        checked.append(thing)
    return checked


def cited(faults: Iterable[Fault], place: Place) -> list[Fault]:
    """The faults of a file that `place` names. Those of the file as a whole are moved there."""
    return [
        Fault(f"{fault.place}: {fault.cause}", fault.fix, place)
        if fault.place and not fault.place.line
        else fault
        for fault in faults
    ]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The fix for a name that is not among the known ones.

    >>> did_you_mean("lenght", ["length", "diameter"])
    "Did you mean 'length'?"
    """
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold()[:100], by_folded, n=1, cutoff=0.6)
    if close:
        return f"Did you mean {by_folded[close[0]]!r}?"
    names = list(by_folded.values())
    if not names:
        return ""
    return f"Choose from: {', '.join(names[:24])}{', ...' if len(names) > 24 else '.'}"
