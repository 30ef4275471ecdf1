"""What a heading in a maker's table names, and the size of its unit."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass

from surgecheck import Fault, InputError, Place, magnitude, parse_quantity, printable

OPENING, SPEED, FLOW, TORQUE, EFFICIENCY = "opening", "n11", "Q11", "T11", "efficiency"
POWER, BLADES = "P11", "blade angle"
# What gives the torque. Of several, the first is read.
TORQUES = (TORQUE, EFFICIENCY, POWER)

# IEC 60193's factors count the head as the energy gH, and the speed in turns a second. These turn
# them into unit quantities, for water of 1000 kg/m³ under standard gravity.
_G = 9.80665
_PER_FACTOR: dict[str, float] = {
    SPEED: 60 * _G**0.5,
    FLOW: _G**0.5,
    TORQUE: 1000 * _G,
    POWER: 1000 * _G**1.5,
}
_FACTOR = re.compile(r"(?<![^\W_])(?:[nqtmp][ _,]?ed|\w+[ _]factor)(?![^\W_])", re.IGNORECASE)

_ONES = r"(?:[ _]?11|'1|1'|[ _,]?ed)"
_SPELLINGS = {
    SPEED: rf"n{_ONES}|unit[ _]?speed|speed[ _]factor",
    FLOW: rf"q{_ONES}|unit[ _]?(?:flow|discharge)|discharge[ _]factor",
    TORQUE: rf"[tm]{_ONES}|unit[ _]?torque|torque[ _]factor",
    POWER: rf"p{_ONES}|unit[ _]?power",
    EFFICIENCY: r"eta|η|eff|efficiency|wirkungsgrad|rendement|rendimiento",
    BLADES: r"blades?|beta|phi|β|φ",
    OPENING: r"a[ _]?[0o]|^[ays](?= *(?:$|[\[(=\\/_:]))|(?<=[\\/]) *[ay]$|openings?|stroke|gvo?|wgo"
    r"|gamma|alpha|[αγ]|(?:guide[ _-]?)?vanes?|(?:wicket[ _-]?)?gates?|needle|servo(?:motor)?"
    r"|öffnung|ouverture|apertura",
}
_NAMES = {
    name: re.compile(rf"(?<![^\W_])(?:{spelling})(?![^\W_])", re.IGNORECASE)
    for name, spelling in _SPELLINGS.items()
}
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
# Strictly, n11 and Q11 hold the root of a metre.
_ROOT = re.compile(r"[*·. ]*(?:m\^?\(?(?:0[.,]5|1[/⁄]2)\)?|√m|sqrt\(m\))")
_SPELT_OUT = {
    SPEED: {"/min": 1.0, "m/min": 1.0},
    FLOW: {"/s": 1.0},
    TORQUE: {"kgm": 9.80665, "kg m": 9.80665, "Nm/m4": 1.0, "Nm/m^4": 1.0},
    POWER: {},
    EFFICIENCY: {"pu": 1.0, "p.u.": 1.0},
}
# The units of the same dimension, and how many of ours each is.
_UNITS = {
    SPEED: (("rotational speed", "rad/s", 30 / math.pi),),
    FLOW: (("flow", "m^3/s", 1.0),),
    TORQUE: (("N*m", "N*m", 1.0), ("N/m^3", "N/m^3", 1.0)),
    POWER: (("power", "W", 1.0),),
    EFFICIENCY: (("ratio", "", 1.0),),
}
_USUAL = {SPEED: "rpm", FLOW: "m3/s or l/s", TORQUE: "Nm or kNm", POWER: "kW", EFFICIENCY: "%"}
_NO_UNIT = re.compile(r"[-–]*|rows|columns", re.IGNORECASE)
_MEASURE = re.compile(r"^[x×*·]? ?\d|\b10+\b|[/%]")
_US = re.compile(r"ft|feet|cfs|cusec|gpm|gal|lb", re.IGNORECASE)


def refusal(place: Place, cause: str, fix: str) -> InputError:
    return InputError(Fault(cause, fix, place))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:200]).replace("′", "'")


def names_in(text: str) -> list[str]:
    """The quantities that a text names, in its order.

    >>> names_in("Guide vane opening \\\\ n₁₁ (rpm)")
    ['opening', 'n11']
    """
    plain = _plain(text)
    found = [(hit.start(), name) for name, own in _NAMES.items() if (hit := own.search(plain))]
    return [name for _, name in sorted(found)]


@dataclass(frozen=True)
class Heading:
    name: str
    text: str
    place: Place

    @property
    def is_factor(self) -> bool:
        """Whether it names one of IEC 60193's factors, such as nED, which have no unit."""
        names = _NAMES[self.name].findall(_plain(self.text)) if self.name in _PER_FACTOR else ()
        return any(map(_FACTOR.fullmatch, names))

    @property
    def size(self) -> float:
        """The size of the unit in the heading, in rpm or SI. Raises InputError."""
        if self.name not in _UNITS:
            return 1.0
        plain = _plain(self.text)
        start = found.start() if (found := _NAMES[self.name].search(plain)) else 0
        rest = _NAMES[self.name].sub(" ", plain[start:])
        # What follows another name is that one's.
        others = (own.search(rest) for own in _NAMES.values())
        rest = rest[: min((hit.start() for hit in others if hit), default=None)]
        rest = re.sub(r"= *[nQTMP][^\[]*?(?=\[| \(|$)", "", rest)
        units = [(hit[1] or hit[2] or "").strip() for hit in _BRACKETS.finditer(rest)]
        bare = _BRACKETS.sub(" ", rest).strip(" _,:;\\/()").removeprefix("in ")
        bare = re.sub(r"(?i)^(m3|l)_?s$", r"\1/s", bare)
        # Words are a title's, but figures beside a name may be a factor.
        if _MEASURE.search(bare) or _US.match(bare) or self._size(bare):
            units.append(bare)
        sizes = [(unit, self._size(unit)) for unit in units if not _NO_UNIT.fullmatch(unit)]
        for unit, size in sizes:
            if size is None:
                raise self._unknown(unit)
        if self.is_factor:
            return _PER_FACTOR[self.name]
        # Unit power is customarily in kW.
        return math.prod(
            [size for _, size in sizes if size] or [1000.0 if self.name == POWER else 1.0]
        )

    def _size(self, unit: str) -> float | None:
        unit = _ROOT.sub("", unit).strip()
        if not unit or _US.search(unit) or self.is_factor:
            return None
        if unit in _SPELT_OUT[self.name]:
            return _SPELT_OUT[self.name][unit]
        for kind, si, size in _UNITS[self.name]:
            try:
                return size * float(magnitude(parse_quantity(f"1 {unit}", kind), si))
            except InputError:
                continue
        return None

    def _unknown(self, unit: str) -> InputError:
        cause = f"'{printable(unit)}' is no unit of {self.name}"
        if _US.search(unit):
            cause = f"{self.name} is in US units, which leave open the units of D and H behind it"
        fix = f"Give it for a runner of 1 m under 1 m of head, in {_USUAL[self.name]}."
        if self.is_factor:
            cause = f"'{printable(unit)}' stands beside a factor of IEC 60193, which has no unit"
            fix = "Give the factor itself, with the speed in turns a second."
        return refusal(self.place, cause, fix)
