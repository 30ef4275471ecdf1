import math
from pathlib import Path

import numpy as np
import pytest

import surgecheck

CURVES = Path(__file__).parents[2] / "cases" / "plants" / "pump-curves.csv"


@pytest.fixture(scope="session")
def suter():
    """The invented pump's angles in degrees, WH and WB."""
    return np.loadtxt(CURVES, delimiter=",", skiprows=1).T


@pytest.fixture(scope="session")
def main():
    """A level rising main without friction: 1000 m by 0.5 m, 1 m/s, 1000 m/s, 150 m of lift."""

    def design(*cases, pump=None, **keys):
        rated = {"flow": f"{math.pi / 16!r} m^3/s", "head": "150 m", "speed": "1480 rpm"}
        own = {"name": "pump", **rated, "efficiency": 0.8, "inertia": "6 kg*m^2"}
        own |= {"curves": {"file": str(CURVES)}, **(pump or {})}
        pipe = {"name": "main", "length": "1000 m", "diameter": "0.5 m", "end_elevation": "0 m"}
        pipe |= {"wave_speed": "1000 m/s", "friction_factor": 0}
        pipe |= {"material": "S355", "thickness": "10 mm"}
        cases = cases or [{"event": "pump-trip"}]
        return {
            "rising_main": True,
            "site": {"gravity": "10 m/s^2"},
            "water": {"density": "1000 kg/m^3"},
            "tailwater": {"level": "10 m"},
            "intake": {"elevation": "0 m"},
            "reservoir": {"level": "160 m"},
            "pumps": [{key: value for key, value in own.items() if value is not None}],
            "segments": [pipe],
            "standard_cases": False,
            "cases": [{"name": "case", **case} for case in cases],
            **keys,
        }

    return design


@pytest.fixture(scope="session")
def numbers():
    """A design's review, as a function of a result's id, its place and its case."""

    def review(design):
        found = surgecheck.check(design)
        assert found.failures == ()
        return lambda id, where="pump", case="case": found.value(id, where, case).magnitude

    return review
