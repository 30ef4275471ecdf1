"""What a verdict rests on stands beside it, whichever plugin says so."""

import json
import types

import pytest

import surgecheck

KEPT, TAKEN, NOTED = "No start for ten minutes.", "The silt is taken as firm.", "A plain note."


def stating(*notices):
    @surgecheck.calculation()
    def state(context):
        for text, proviso in notices:
            context.notice(text, proviso=proviso)

    plugin = types.ModuleType("stating")
    plugin.surgecheck_calculations = surgecheck.hookimpl(lambda: [state])
    return surgecheck.Host(plugins=[plugin])


@pytest.fixture
def reviewed(review):
    return review("held", host=stating((NOTED, None), (TAKEN, "assumption"), (KEPT, "condition")))


@pytest.mark.parametrize("extension", ["txt", "xml", "sarif", "md", "xlsx", "html"])
def test_provisos_come_before_the_other_notices(reviewed, words, tmp_path, extension):
    if extension == "html":
        surgecheck.write_report(reviewed, tmp_path / "report.html")
        text = (tmp_path / "report.html").read_text()
    else:
        text = words(reviewed, extension)
    assert text.index(KEPT) < text.index(TAKEN) < text.index(NOTED)


def test_the_terminal_has_them_above_the_rules(reviewed, words):
    text = words(reviewed, "txt")
    assert text.index(f"Condition: {KEPT}") < text.index(TAKEN) < text.index("Tightest")
    assert text.count(TAKEN) == 1


def test_json_has_them_as_data_and_among_the_notices(reviewed, tmp_path):
    surgecheck.write_report(reviewed, tmp_path / "report.json")
    (design,) = json.loads((tmp_path / "report.json").read_text())["designs"]
    assert {"kind": "condition", "text": KEPT} in design["provisos"]
    assert {KEPT, TAKEN, NOTED} <= set(design["notices"])


def test_a_misspelt_kind_is_the_plugin_s_failure(review):
    (failure,) = review("held", host=stating((TAKEN, "assumed"))).failures
    assert "'assumption' or a 'condition'" in failure
