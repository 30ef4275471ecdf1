"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_result = partial(
    ResultSpec,
    scope="segment",
    validity="A valley side of at most 60°, with its knolls, ridges and loose deposits taken off. "
    "Faults and weak zones can leave less stress than the cover suggests: measure it there.",
    source="The Norwegian criterion, in its customary form; not checked against a standard",
    uses=("water.density", "site.gravity"),
)
_FACTOR = "min(sigma / p, 100)"
_STRESS = "least stress in the rock, at the end of the segment that governs"

STRESS = _result(
    id="rock.confining_stress",
    unit="Pa",
    meaning="Least stress in the rock around the tunnel",
    symbol="sigma",
    formula="C * rho_r * g * k_beta",
    symbols={
        "C": "cover; from a ground level, the depth over the crown times the slope's cosine",
        "rho_r": "density of the rock",
        "g": "gravity",
        "k_beta": "cosine of the valley's slope",
    },
    display=("MPa", "psi"),
)
COVER_FACTOR = _result(
    id="rock.cover_factor",
    unit="",
    meaning="The rock's least stress over the static pressure",
    symbol="F",
    formula=_FACTOR,
    symbols={"sigma": _STRESS, "p": "pressure of still water at its highest level, on the axis"},
)
SURGE_FACTOR = _result(
    id="rock.surge_cover_factor",
    unit="",
    scope="segment-case",
    meaning="The rock's least stress over the highest pressure",
    symbol="F_s",
    formula=_FACTOR,
    symbols={"sigma": _STRESS, "p": "pressure there of the segment's highest head in this case"},
)
LINER_START = _result(
    id="rock.liner_start",
    unit="m",
    scope="design",
    meaning="Distance from the intake at which a steel liner must begin",
    symbol="x_l",
    method="The first point at which the rock's stress is under 1.3 times the static pressure, or "
    "1.1 times the highest in any case but an exceptional one. Both run straight from one end of "
    "a segment to the other. Segments that have their liner already count too.",
)
