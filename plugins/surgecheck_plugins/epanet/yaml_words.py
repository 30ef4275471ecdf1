"""A model's numbers and ids, as a design spells them."""

from __future__ import annotations

import json

from surgecheck import printable
from surgecheck_plugins.epanet.network import Options


def measured(options: Options, number: float) -> str:
    return f"{number:.10g} {options.length_unit}"


def quoted(text: str) -> str:
    """As a YAML string that stays text, whatever it holds."""
    return json.dumps(printable(text), ensure_ascii=False)


def listed(names: list[str]) -> str:
    """One name alone, or several as a list."""
    return quoted(names[0]) if len(names) == 1 else f"[{', '.join(map(quoted, names))}]"
