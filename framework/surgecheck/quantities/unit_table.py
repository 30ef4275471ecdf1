"""The units that users may type: their spellings, and their exact sizes in SI.

Letter case carries no meaning here, so the table leaves out the megametre, the millipascal and
the milliwatt: on a penstock, `Mm`, `mPa` and `mW` are slips for mm, MPa and MW.
Sizes follow NIST Special Publication 811, appendix B.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Number = TypeVar("Number", float, "NDArray[np.float64]")


class Dimension(NamedTuple):
    """Powers of the base units. Angle counts, so that turns and radians never mix."""

    kg: float = 0
    m: float = 0
    s: float = 0
    K: float = 0
    rad: float = 0


@dataclass(frozen=True, slots=True)
class Measure:
    """One meaning of a spelling: a number in it is `number * size + zero` in SI."""

    size: float
    dimension: Dimension
    zero: float = 0.0

    def __mul__(self, other: Measure) -> Measure:
        powers = (round(a + b, 9) for a, b in zip(self.dimension, other.dimension, strict=True))
        return Measure(self.size * other.size, Dimension(*powers))

    def __pow__(self, power: float) -> Measure:
        return Measure(self.size**power, Dimension(*(round(a * power, 9) for a in self.dimension)))

    def to_si(self, number: Number) -> Number:
        if self.size == 1:
            return number + self.zero
        # Dividing by 1000 gives the same float as typing the number in metres; 0.001 is inexact.
        divisor = round(1 / self.size)
        exact = divisor > 1 and math.isclose(divisor * self.size, 1, rel_tol=1e-14)
        return (number / divisor if exact else number * self.size) + self.zero


LENGTH = Dimension(m=1)
TIME = Dimension(s=1)
FREQUENCY = Dimension(s=-1)
ROTATION = Dimension(s=-1, rad=1)
PRESSURE = Dimension(kg=1, m=-1, s=-2)
TEMPERATURE = Dimension(K=1)

ONE = Measure(1.0, Dimension())
GRAVITY = Measure(9.80665, Dimension(m=1, s=-2))
WATER_WEIGHT = GRAVITY * Measure(1000.0, Dimension(kg=1, m=-3))
MERCURY_WEIGHT = GRAVITY * Measure(13595.1, Dimension(kg=1, m=-3))
TURN = Measure(math.tau, Dimension(rad=1))

_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237
_GALLON, _IMPERIAL_GALLON = 231 * _INCH**3, 4.54609e-3
_POUND_FORCE = _POUND * GRAVITY.size
_PSI = _POUND_FORCE / _INCH**2

_SIZES: dict[Dimension, dict[str, float]] = {
    Dimension(): {"% percent pct": 0.01, "‰ permille": 0.001},
    LENGTH: {
        "m metre metres meter meters mtr mtrs mts metro metros mètre mètres lfm м 米": 1,
        "mm millimetre millimetres millimeter millimeters мм 毫米": 1e-3,
        "cm centimetre centimetres centimeter centimeters см 厘米": 1e-2,
        "dm decimetre decimetres decimeter decimeters": 0.1,
        "hm": 100,
        "km kms kilometre kilometres kilometer kilometers км 千米 公里": 1e3,
        "μm um micron microns micrometre micrometres micrometer micrometers": 1e-6,
        'in ins inch inches zoll pouce pouces pol "': _INCH,
        "ft foot feet LF '": _FOOT,
        "yd yds yard yards": 3 * _FOOT,
        "mi mile miles": 5280 * _FOOT,
        "thou mils": _INCH / 1000,
        "millifeet": _FOOT / 1000,
    },
    Dimension(m=2): {"sqm": 1, "ha hectare hectares": 1e4, "sqft": _FOOT**2, "sqin": _INCH**2},
    Dimension(m=3): {
        "cbm cum mc 立方米": 1,
        "L l litre litres liter liters ltr lt lts lit л 升": 1e-3,
        "mL ml millilitre millilitres milliliter milliliters cc": 1e-6,
        "hL hl hectolitre hectolitres": 0.1,
        "kL kl kilolitre kilolitres": 1,
        "ML Ml megalitre megalitres megaliter megaliters": 1e3,
        "cuft cft cf": _FOOT**3,
        "gal gals gallon gallons usgal usgallon usgallons": _GALLON,
        "Mgal": 1e6 * _GALLON,
        "impgal impgallon impgallons": _IMPERIAL_GALLON,
    },
    TIME: {
        "s sec secs second seconds sek seg seconde secondes sekunde sekunden с сек 秒": 1,
        "ms msec millisecond milliseconds мс": 1e-3,
        "μs us microsecond microseconds": 1e-6,
        "min mins mn minute minutes minuten мин 分 分钟": 60,
        "h hr hrs hour hours ч 小时": 3600,
        "d day days": 86400,
        "yr yrs year years jahr jahre ans años anos anni år 年": 365.25 * 86400,
    },
    FREQUENCY: {"Hz hertz": 1, "kHz": 1e3},
    Dimension(rad=1): {
        "rad radian radians": 1,
        "° deg degs degree degrees degré degrés grados graus град 度": math.tau / 360,
        "gon gons": math.tau / 400,
        "r rev revs revolution revolutions turn turns U tr об 转": math.tau,
    },
    ROTATION: {"rpm upm": math.tau / 60, "rps": math.tau},
    Dimension(m=1, s=-1): {"mps": 1, "fps": _FOOT},
    Dimension(m=2, s=-1): {"cSt centistokes": 1e-6, "St stokes": 1e-4},
    Dimension(m=3, s=-1): {
        "cumec cumecs cms": 1,
        "cmh": 1 / 3600,
        "lps": 1e-3,
        "lpm": 1e-3 / 60,
        "MLD": 1e3 / 86400,
        "cfs cusec cusecs": _FOOT**3,
        "cfm": _FOOT**3 / 60,
        "gpm usgpm": _GALLON / 60,
        "gph": _GALLON / 3600,
        "mgd usmgd": 1e6 * _GALLON / 86400,
        "igpm impgpm": _IMPERIAL_GALLON / 60,
        "imgd impmgd": 1e6 * _IMPERIAL_GALLON / 86400,
    },
    Dimension(kg=1): {
        "kg kilogram kilograms кг": 1,
        "g gram grams": 1e-3,
        "t tonne tonnes т": 1e3,
        "lb lbs lbm pound pounds": _POUND,
        "slug slugs": _POUND_FORCE / _FOOT,
    },
    Dimension(kg=1, m=-3): {"pcf": _POUND / _FOOT**3},
    Dimension(kg=1, m=-1, s=-1): {"cP centipoise": 1e-3},
    Dimension(kg=1, m=1, s=-2): {
        "N newton newtons Н": 1,
        "daN": 10,
        "kN kilonewton kilonewtons": 1e3,
        "MN meganewton meganewtons": 1e6,
        "kgf kp кгс": GRAVITY.size,
        "tf Mp": 1e3 * GRAVITY.size,
        "lbf": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
    },
    PRESSURE: {
        "Pa pascal pascals Па": 1,
        "hPa hectopascal hectopascals mb mbar millibar millibars": 100,
        "kPa kilopascal kilopascals кПа 千帕": 1e3,
        "MPa megapascal megapascals МПа 兆帕": 1e6,
        "GPa gigapascal gigapascals ГПа": 1e9,
        "bar bars бар": 1e5,
        "hbar": 1e7,
        "atm atmosphere atmospheres": 101325,
        "at ksc": 1e4 * GRAVITY.size,
        "torr": 101325 / 760,
        "psi": _PSI,
        "ksi kpsi": 1e3 * _PSI,
        "Msi Mpsi": 1e6 * _PSI,
        "psf": _PSI / 144,
    },
    Dimension(kg=1, m=2, s=-2): {"J joule joules": 1, "kJ": 1e3, "MJ": 1e6, "kWh": 3.6e6},
    Dimension(kg=1, m=2, s=-3): {
        "W watt watts Вт": 1,
        "kW kWe kilowatt kilowatts кВт 千瓦": 1e3,
        "MW MWe megawatt megawatts МВт 兆瓦": 1e6,
        "GW gigawatt gigawatts": 1e9,
        "hp bhp horsepower": 550 * _FOOT * _POUND_FORCE,
        "PS CV": 75 * GRAVITY.size,
    },
    TEMPERATURE: {"K kelvin": 1},
}

UNITS: dict[str, Measure] = {
    spelling: Measure(float(size), dimension)
    for dimension, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}

# Scales with a zero of their own, which cannot be part of a compound unit.
SCALES: dict[str, Measure] = {
    **dict.fromkeys(("c", "celsius", "centigrade", "с"), Measure(1.0, TEMPERATURE, 273.15)),
    **dict.fromkeys(("f", "fahrenheit"), Measure(5 / 9, TEMPERATURE, 459.67 * 5 / 9)),
    **dict.fromkeys(("k", "kelvin"), UNITS["K"]),
}
