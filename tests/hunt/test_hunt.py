"""A few cheap seeds of the hunt, and proof that each of its properties can fail."""

import random

import pytest
import yaml
from hunted_plants import plant
from hunted_properties import Hunt, own_cases

import surgecheck

UNSIMULATED = surgecheck.Host(disabled=["transient"])


@pytest.mark.parametrize("seed", [20, 22])
def test_it_finds_nothing(seed):
    hunt = Hunt(seed)
    assert [finding.text for finding in hunt.findings()] == []
    assert all(hunt.tried.values())


def test_its_plants_are_sound_and_can_be_printed():
    for seed in range(8):
        design = plant(seed)[0]
        design |= {"cases": own_cases(random.Random(seed), design)}
        review = surgecheck.check(yaml.safe_load(yaml.safe_dump(design)), host=UNSIMULATED)
        assert (review.errors, review.verdict) == ((), "incomplete"), seed


def test_it_finds_a_case_that_nobody_ran():
    hunt = Hunt(25)
    skip = {"skip": True, "reason": "To be missed"}
    hunt.design["standard_cases"] = {"full-closure": skip, "worst-closure": skip}
    assert next(hunt.findings()).property == "envelope"


def test_it_finds_a_slip_that_is_believed():
    hunt = Hunt(25)
    hunt.design["waivers"] = [{"rule": "outlandish-input", "reason": "To be missed"}]
    hunt.slips_tried = 1000
    assert next(hunt.findings()).property == "slip"
