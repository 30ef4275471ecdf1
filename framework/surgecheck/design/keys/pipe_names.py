"""A pipe's trade name, such as `PE100 SDR17 PN10`, as its material and its classes."""

from __future__ import annotations

import functools
import re

_CLASS = re.compile(
    r"(?<![^\W\d_])(S?DR|PN|SN|DN|C|K)[ -]?(\d+(?:[.,]\d(?!\d))?)(?![^\W_]|\.\d)",
    re.IGNORECASE,
)
# A standard's number says nothing more of the pipe.
_IDLE = re.compile(r"\b(?:(?:BS|DIN|EN|ISO|to) ?)+\d+(?:-\d)?|\b(?:pipe|class)\b|[,;/()]", re.I)


@functools.lru_cache(maxsize=256)
def split_name(name: str) -> tuple[str, tuple[tuple[str, float], ...]]:
    """The rest of the name, and each class with its number.

    >>> split_name("PE 100 sdr 13,6 / PN12.5 (EN 12201)")
    ('PE 100', (('SDR', 13.6), ('PN', 12.5)))
    """
    classes = tuple(
        ("SDR" if key.upper() == "DR" else key.upper(), float(number.replace(",", ".")))
        for key, number in _CLASS.findall(name[:200])
    )
    return " ".join(_IDLE.sub(" ", _CLASS.sub(" ", name[:200])).split()).strip(" -"), classes
