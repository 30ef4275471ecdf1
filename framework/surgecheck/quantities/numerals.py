"""The number at the start of a typed value, in the ways that engineers write numbers."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import Literal, TypeAlias

from surgecheck.faults import Fault, InputError
from surgecheck.files.text_files import plain_spaces, quoted

DecimalMark: TypeAlias = Literal[".", ","] | None

_LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("−–‐‑‒﹣", "-"),
        **dict.fromkeys("’‘′´`ʼ", "'"),
        **dict.fromkeys("”“″", '"'),
        **dict.fromkeys("×·⋅∙•", "*"),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("º˚", "°"),
    }
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")

_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/(\d+)(?![\d.,])")
_POWER_OF_TEN = r"10(?:\^|\*\*)\(?(?P<power>[-+]?\d+)\)?"
_BARE_POWER = re.compile(_POWER_OF_TEN)
_DIGITS = re.compile(
    r"(?P<digits>[.,]?\d+(?:[.,]\d+|[ '_]\d{3}(?![\d/]))*(?:\.(?!\d))?)"
    # Copied text loses its superscripts: 10-6 is still clear, though 106 is not.
    rf"(?:(?:[eE]| ?[x*] ?10(?=-))(?P<exponent>[-+]?\d+)| ?[x*] ?{_POWER_OF_TEN})?"
)


def _written_with(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = [rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+" for mark in f"{thousands} '_"]
    # Indian usage groups by two before the last three digits.
    lakhs = [r"[1-9]\d?(?:,\d\d)+,\d{3}"] if thousands == "," else []
    whole = "|".join([*grouped, *lakhs, r"\d*"])
    return re.compile(rf"({whole})(?:[{decimal}](\d*|\d{{3}}(?: \d{{3}})+))?")


_CONVENTIONS = {".": _written_with(".", ","), ",": _written_with(",", ".")}


def refusal(cause: str, fix: str) -> InputError:
    """An error in a value. Whoever knows where the value stands adds the place."""
    return InputError(Fault(cause, fix))


def tidy(text: str) -> str:
    """Text with typeset characters as a keyboard has them, and single spaces.

    >>> tidy("−1½ m³")
    '-1 1/2 m^3'
    """
    if not text.isascii():
        # Compatibility forms alone would turn 10³ into 103, and 1½ into 11/2.
        text = _SUPERSCRIPT.sub(r"^\g<0>", _VULGAR_FRACTION.sub(r" \g<0>", plain_spaces(text)))
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
        text = re.sub(r"√([a-z]+)", r"\1^0.5", text)
    return " ".join(text.replace("''", '"').split())


def split_number(text: str, decimal: DecimalMark = None) -> tuple[float, str] | None:
    """The number that starts tidy text, and the rest; None where no number does.

    `decimal` is the mark that the surrounding table is known to use.

    >>> split_number("1.200,5 m"), split_number("-1 1/2 in")
    ((1200.5, 'm'), (-1.5, 'in'))
    """
    sign = -1.0 if text.startswith("-") else 1.0
    if text.startswith(("-", "+")):
        text = text[1:].lstrip()
    if found := _FRACTION.match(text):
        number = _fraction(found)
    elif found := _BARE_POWER.match(text):
        number = float(f"1e{found['power']}")
    elif found := _DIGITS.match(text):
        exponent = found["exponent"] or found["power"] or "0"
        number = float(f"{_digits(found['digits'], decimal)}e{exponent}")
    else:
        return None
    if not math.isfinite(number):
        raise refusal(f"{quoted(found[0])} is too large a number", "Check its exponent.")
    return sign * number + 0.0, text[found.end() :].lstrip()


def _readings(digits: str) -> dict[str, str]:
    """The digits as Python reads them, for each decimal mark with which they make sense."""
    readings = {}
    for mark, convention in _CONVENTIONS.items():
        if found := convention.fullmatch(digits):
            whole, part = (re.sub(r"\D", "", group or "") for group in found.groups())
            readings[mark] = f"{whole}.{part}" if part else whole
    return readings


def _digits(digits: str, decimal: DecimalMark) -> str:
    if digits.isdecimal():
        return digits
    readings = _readings(digits)
    if not readings:
        fix = "Write it with one decimal point and no other marks, such as 1200.5."
        raise refusal(f"{quoted(digits)} is not one number", fix)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal or "," not in digits:
        return readings[decimal or "."]
    small, large = readings[","].rstrip("0").rstrip("."), readings["."]
    raise refusal(
        f"{quoted(digits)} is ambiguous: it is {small} with a decimal comma, "
        f"and {large} with a comma between thousands",
        f"Write {small} or {large}.",
    )


def _fraction(found: re.Match[str]) -> float:
    whole, above, below = (int(part or 0) for part in found.groups())
    # Any other pair is as likely two sizes (600/800) or a mixed number without its space (11/2).
    usual = above == 1 or (below in (3, 4, 8, 16, 32, 64) and math.gcd(above, below) == 1)
    if not usual or above >= below:
        fix = "Write a decimal number, or a fraction such as 3/8 or 1 1/2."
        raise refusal(f"{quoted(found[0])} is not a usual fraction", fix)
    return whole + above / below
