"""What a report says of cures, with the whole command that finds them. All formats share it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from pathlib import Path

from surgecheck.report.report_model import CureNote, Review
from surgecheck.report.wording import portable

CURES = "What cures it"


def cure_notes(review: Review) -> list[CureNote]:
    """The command is only for a design that fails."""
    notes = list(review._remedy.notes) if review._remedy else []
    if command := size_command(review):
        checked = review._remedy and review._remedy.data.get("cures")
        if checked:
            file = Path(review.file)
            cured = _quoted(str(file.with_name(f"{file.stem}-cured{file.suffix}")))
            notes.append(CureNote("To write the first cure:", command=f"{command} -o {cured}"))
        elif not (review._remedy and review._remedy.checked):
            notes.append(CureNote("To find cures:", command=command))
    return notes


def cure_lines(review: Review) -> list[str]:
    """A line for each note, where a format has no lists within lists."""
    return [
        " ".join(filter(None, (closed(note.heading), *map(closed, note.lines), note.command)))
        for note in cure_notes(review)
    ]


def closed(line: str) -> str:
    return line if line.endswith((".", ":")) else f"{line}."


def size_command(review: Review) -> str:
    """The command that sizes the very design of this review by the same rules, if it has a file."""
    if review.verdict != "fail" or review.design is None or not review.design.sources:
        return ""
    return " ".join(map(_quoted, ("surgecheck", "size", *_arguments(review))))


def _arguments(review: Review) -> Iterator[str]:
    assert review.design is not None
    yield f"./{review.file}" if review.file.startswith("-") else review.file
    files = [ruleset.sources[0].file for ruleset in review.rulesets]
    names = [
        ruleset.name if portable(file) != file and file.endswith(f"{ruleset.name}.yaml") else file
        for ruleset, file in zip(review.rulesets, files, strict=True)
    ]
    if names != list(review.design.rulesets or ["default"]):
        yield from (word for name in names for word in ("-r", name))
    for path, text in review.design.overrides.items():
        yield from ("--set", f"{path}={text}")
    if review.strict:
        yield "--strict"
    yield from review._remedy.options if review._remedy else ()


def _quoted(word: str) -> str:
    r"""In double quotes where those will do, since every shell reads them alike.

    >>> print(*map(_quoted, ["a.yaml", "gate.closing_time=9 s", 'wall=1/2"']))
    a.yaml "gate.closing_time=9 s" 'wall=1/2"'
    """
    if re.fullmatch(r"[\w./:=+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]|\\(\\|$)', word) else f'"{word}"'
