"""YAML, JSON or Python data to a tree of located values."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Any

import yaml

from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.yaml_composer import MAX_NESTING, Composer, check_extent
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.text_files import MEGABYTE, Source, as_text, plain_spaces, read_bytes
from surgecheck.units import is_quantity

MAX_DOCUMENT_BYTES = 5 * MEGABYTE

_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.IGNORECASE)
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

# What a line at or just before the error may show, with the cause and the fix.
_SLIPS = (
    (r"^ *(- *)?\t *\t*[^\s#]", "a tab indents this line, which YAML forbids", "Use spaces."),
    (r"^(<{7}|={7}|>{7})", "a merge conflict is left in the file", "Resolve it."),
    (r"^(```|~~~)", "a code fence was copied along with the text", "Remove this line."),
    (r"^\s*[–—−•] ", "a typeset dash or bullet starts this list item", "Type a plain '-'."),
    (r"^\s*(//|/\*)", "this is no YAML comment", "Remove it, or start it with '#'."),
    (r"^\s*(- )?\w+:[^\s/\\]", "no space follows the colon", "Write 'key: value'."),
    (r"^\s*(- )?\w+ *[=：]", "a key needs a plain colon", "Write 'key: value'."),
    (r"^\s*-[A-Za-z{\[]", "no space follows the dash", "Write '- ' before a list item."),
    (r"[:-] +[“„‘«]", "typeset quotes do not quote in YAML", 'Type straight quotes: "...".'),
)
# By words in the parser's own message.
_FIXES = {
    "escape": "Inside double quotes a backslash escapes: use single quotes, or '/' in a path.",
    "hexdecimal": "Inside double quotes a backslash escapes: use single quotes, or '/' in a path.",
    "quoted scalar": "Close the quotes.",
    "flow mapping": "Close the '{', and put a comma between its entries.",
    "flow sequence": "Close the '[', and put a comma between its items.",
    "mapping values": "Line the key up with its neighbours, or put text that holds ': ' in quotes.",
    "cannot start": "Put text that starts with this character in quotes.",
    "simple key": "Write 'key: value', or indent a line that continues the one above.",
}
_GENERAL_FIX = "Line it up with its neighbours, and put quotes around the whole of a value or none."


@dataclass(frozen=True)
class Document:
    """A parsed design or ruleset. `faults` are errors that did not stop the parse."""

    root: Node
    source: Source | None = None
    faults: tuple[Fault, ...] = ()
    warnings: tuple[Fault, ...] = ()

    @property
    def file(self) -> str:
        return self.source.file if self.source else self.root.place.file


def read_document(path: str | Path) -> Document:
    """Parse a YAML or JSON file. Raises InputError where no tree can be made of it."""
    file = as_text(*read_bytes(path, MAX_DOCUMENT_BYTES))
    document = parse_document(file.text, file.source.file)
    return replace(document, source=file.source, warnings=file.warnings + document.warnings)


def parse_document(text: str, origin: str) -> Document:
    """Parse YAML or JSON text. Without any content, the root is a Scalar of None.

    >>> parse_document("{length: 1,5 m}", "--set").root.items["length"].value
    '1,5 m'
    """
    text = plain_spaces(text)
    check_characters(text, origin)
    if text.lstrip().startswith(("{", "[")):
        text = _json_as_yaml(text)
    composer = Composer(text, origin)
    try:
        root = composer.document()
    except yaml.YAMLError as error:
        fault = syntax_fault(error, text, origin)
        if "nesting depth" in fault.cause:  # The scanner looks ahead, and meets its own limit.
            check_extent(0, MAX_NESTING + 1, fault.place or Place(origin))
        raise InputError(*composer.faults, fault) from None
    return Document(root, None, tuple(composer.faults), tuple(composer.warnings))


def from_python(data: Any, origin: str) -> Document:
    """Wrap mappings, lists and values. Each place names the value's path, for want of lines."""
    count = 0

    def wrap(value: Any, path: tuple[str, ...]) -> Node:
        nonlocal count
        count += 1
        place = Place(origin, detail=".".join(path))
        check_extent(count, len(path), place)
        if hasattr(value, "tolist") and not is_quantity(value):
            value = value.tolist()
        if isinstance(value, Scalar | Rows | Keys):
            return value
        if isinstance(value, Mapping):
            return Keys({str(k): wrap(v, (*path, str(k))) for k, v in value.items()}, place)
        if isinstance(value, list | tuple):
            return Rows(tuple(wrap(v, (*path, str(i))) for i, v in enumerate(value)), place)
        return Scalar(str(value) if isinstance(value, PurePath) else value, place)

    return Document(wrap(data, ()))


def _json_as_yaml(text: str) -> str:
    """JSON is YAML, but for its tabs and its way of escaping characters past U+FFFF."""

    def character(pair: re.Match[str]) -> str:
        return bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be")

    return _SURROGATE_PAIR.sub(character, text.replace("\t", " "))


def check_characters(text: str, origin: str) -> None:
    """Raise InputError at the first character that YAML does not allow."""
    if found := _FORBIDDEN.search(text):
        start = found.start()
        place = Place(origin, text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start))
        cause = f"the control character U+{ord(found[0]):04X} cannot stand in the text"
        raise InputError(Fault(cause, "Delete it.", place))


def syntax_fault(error: yaml.YAMLError, text: str, origin: str) -> Fault:
    """The located cause and fix of a parser's error."""
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return Fault(f"not valid YAML: {error}", _GENERAL_FIX, Place(origin))
    lines = text.split("\n")
    mark, context = error.problem_mark, error.context_mark
    if context is not None and (mark.line >= len(lines) - 1 or "simple key" in str(error.context)):
        # What was left open says more than the end of the file does.
        mark = context if "block" not in str(error.context) else mark
    for number in (mark.line, mark.line - 1):
        line = lines[number][:200] if 0 <= number < len(lines) else ""
        for pattern, cause, fix in _SLIPS:
            if re.search(pattern, line):
                column = len(line) - len(line.lstrip(" ")) + 1
                return Fault(cause, fix, Place(origin, number + 1, column))
    said = " ".join(filter(None, (error.problem, error.context)))
    fix = next((fix for words, fix in _FIXES.items() if words in said), _GENERAL_FIX)
    return Fault(f"not valid YAML: {said}", fix, Place(origin, mark.line + 1, mark.column + 1))
