"""A reviewer who works a sheet's printed numbers and units by hand gets its printed answer."""

import numpy as np
import pytest

import surgecheck
from surgecheck import Q
from surgecheck.renderers.package.blocks import Equation, Math
from surgecheck.renderers.package.reviewed_design import Subject
from surgecheck.renderers.package.sections import calculation_sheets

NAMES = {"Q": Q, "π": np.pi, "ln": np.log, "exp": np.exp, "min": min, "max": max}


def as_python(box):
    parts = [as_python(part) for part in box.parts]
    if box.shape == "row" and box.parts[-1].shape == "unit":
        return f"Q({parts[0]}, {box.parts[-1].text!r})"
    shapes = {
        "fraction": "(({})/({}))",
        "power": "{}**({})",
        "root": "(({})**0.5)",
        "brackets": "({})",
        "bars": "abs({})",
        "comma": ",",
    }
    if box.shape in shapes:
        return shapes[box.shape].format(*parts)
    return "".join(parts) or box.text.replace("−", "-").replace("×", "*")


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("name", ["chimney", "air-vessel", "trapped-air"])
def test_the_numbers_put_in_give_the_answer(examples, name, system):
    review = surgecheck.check(examples / f"{name}.yaml")
    subject = Subject(review, review.design, system, "d", verbose=True)
    worked = {
        (id, str(block.subject)): block.steps
        for id in subject.sheets
        for block in calculation_sheets.sheet(subject, id).blocks
        if isinstance(block, Equation) and len(block.steps) == 3
    }
    assert len(worked) > 25
    for id, (_, filled, (answer, *_)) in worked.items():
        assert isinstance(filled, Math)
        printed = Q(answer.text)
        by_hand = Q(1) * eval("".join(map(as_python, filled.terms)), dict(NAMES))
        if by_hand.magnitude == 0:  # The bare zero of a max() has no unit to convert.
            by_hand = Q(0, str(printed.units))
        # The inputs have four digits, and a difference of two of them fewer.
        assert by_hand.m_as(printed.units) == pytest.approx(printed.magnitude, rel=0.01), id
