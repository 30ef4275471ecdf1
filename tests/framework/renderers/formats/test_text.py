import random
import re
import types
import unicodedata

import pytest

import surgecheck
from surgecheck.renderers.formats import text_report
from surgecheck.renderers.terminal.text_columns import row


def columns(line):
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line)


def test_the_verdict_comes_first_then_broken_rules_with_their_advice(review, written):
    reviewed = review("held", "idle", "warned", "unknown", "broken")
    lines = written(reviewed, "txt", verbose=True).decode().splitlines()
    assert lines[0] == "FAIL: One steel pipe"
    rules = [line.split()[:2] for line in lines[1:] if re.match(r"[A-Z/]{3,} ", line)]
    assert rules == [
        ["FAIL", "broken:"],
        ["UNKNOWN", "unknown:"],
        ["WARN", "warned"],
        ["PASS", "held:"],
        ["N/A", "idle"],
    ]
    assert "     Advice: Widen the pipe." in lines


@pytest.mark.parametrize(
    ("units", "numbers"), [("si", "2.546 > 2 m/s 127.3 %"), ("us", "8.355 > 6.562 ft/s 127.3 %")]
)
def test_one_line_gives_place_value_limit_and_utilisation(review, parsed, units, numbers):
    lines = parsed(review("broken"), "txt", units).splitlines()
    assert f"FAIL broken: pipe {numbers}" in [" ".join(line.split()) for line in lines]


def test_rules_that_lack_the_same_input_say_so_once(review, words):
    report = words(review("unknown", "doubtful"), "txt")
    assert report.startswith("INCOMPLETE")
    assert "UNKNOWN unknown, doubtful: pipe" in report
    assert report.count(review("unknown").findings[0].reason) == 1


def test_a_rule_broken_in_several_cases_names_the_others(review, words):
    assert re.search(r"by-case: pipe, slam .* Also broken in trip", words(review("by-case"), "txt"))


def test_a_warning_does_not_hide_behind_an_unknown_of_its_rule(review, line, words):
    line["segments"].append({**line["segments"][0], "name": "rated", "pressure_rating": "0.5 bar"})
    report = words(review("held", "doubtful"), "txt")
    assert "1 warning rule could not be judged; 1 warning rule is broken" in report
    assert "UNKNOWN doubtful: pipe" in report
    assert "WARN doubtful: rated 50 < 100 kPa" in report


@pytest.mark.parametrize("name", ["压力钢管" * 25, "x" * 100, "a long name " * 8])
def test_every_line_fits_80_columns(review, line, parsed, name):
    line["name"] = line["segments"][0]["name"] = name
    line["waivers"] = [{"rule": "warned", "reason": name}]
    reviewed = review("held", "broken", "warned", "unknown", "by-case", file=f"{name[:60]}.yaml")
    lines = parsed([reviewed, reviewed], "txt").splitlines()
    assert max(columns(text) for text in lines if "surgecheck size" not in text) <= 80  # Pasted.


def test_a_row_loses_no_character_and_never_overflows():
    chance = random.Random(1)
    for _ in range(300):
        left, right = ("".join(chance.choices("ab 管", k=chance.randrange(150))) for _ in range(2))
        lines = row("FAIL ", left, right)
        assert max(map(columns, lines)) <= 80
        assert "".join(lines).replace(" ", "") == f"FAIL{left}{right}".replace(" ", "")


def test_colour_marks_labels_and_changes_no_word(review, line):
    line["name"] = "PASS " * 19
    report = surgecheck.Host().report([review("broken")])
    coloured = text_report.coloured(report)
    assert re.findall(r"\x1b\[1;31m(\w+)", coloured) == ["FAIL", "FAIL"]
    assert "\x1b[1;32m" not in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == text_report.render(report)


@pytest.mark.parametrize("name", ["pipe", "the long buried stretch under the county road"])
def test_a_plain_pass_gives_the_three_tightest_rules_in_15_lines(line, parsed, name):
    line |= {"standard_cases": True, "cases": [], "simulation": {}}
    line["segments"][0]["name"] = name
    reviewed = surgecheck.check(line)
    lines = parsed(reviewed, "txt").splitlines()
    assert reviewed.verdict == "pass"
    assert len(lines) <= 15
    shares = [float(text.split()[-2]) for text in lines if text.startswith("PASS ")]
    judged = [f.utilisation for f in reviewed.by_rule if f.utilisation and not f.definition.premise]
    assert shares == pytest.approx([100 * u for u in sorted(judged, reverse=True)[:3]], abs=0.05)
    assert any(text.startswith("Not checked: ") for text in lines[-2:])


def test_only_a_failure_points_to_the_cures(review, words):
    assert "To find cures: surgecheck size design.yaml -r " in words(review("broken"), "txt")
    assert 'size "my line.yaml"' in words(review("broken", file="my line.yaml"), "txt")
    assert "cures" not in words(review("held", "warned"), "txt")


def test_a_simpler_review_shows_without_verbose(review, words):
    said = words(review("held", overrides={"gate.flow": "1 m^3/s"}), "txt")
    assert "gate.flow = 1 m^3/s" in said
    assert "The standard load cases were not run" in said


@pytest.mark.parametrize("valid", [True, False])
def test_a_formula_is_flagged_only_where_it_is_valid(review, written, parsed, valid):
    depth = surgecheck.ResultSpec(id="hand.depth", unit="m", scope="design", meaning="A depth")

    @surgecheck.calculation(gives=[depth])
    def by_hand(context):
        context.give(depth.id, surgecheck.Q(13, "m"), valid=valid)
        context.compare(depth.id, surgecheck.Q(10, "m"))

    hand = types.ModuleType("hand")
    hand.surgecheck_calculations = surgecheck.hookimpl(lambda: [by_hand])
    reviewed = review("held", host=surgecheck.Host([hand]))
    assert (b"13 m against 10 m" in written(reviewed, "txt", verbose=True)) == valid
    comparisons = parsed(reviewed, "json")["designs"][0]["comparisons"]
    assert [c["flagged"] for c in comparisons if c["id"] == depth.id] == [valid]
