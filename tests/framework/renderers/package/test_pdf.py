import functools
import hashlib
import io
import os
import re
import subprocess
import sys

import pytest
import typst
from pypdf import PdfReader

import surgecheck
from surgecheck.renderers.formats import pdf_report


@pytest.fixture(scope="module")
def pages(troubled, pdf_pages):
    return pdf_pages(troubled)


def test_the_first_page_has_the_three_answers(pages, troubled):
    review = troubled.reviews[0]
    for said in (
        review.name,
        "REVISION C7",
        "The plant",
        f"FAIL {review.governing.definition.title} (governs)",
        review.governing.definition.advice,
        "Not checked",
        "assumed to fall evenly",
    ):
        assert said.replace(" ", "") in pages[0].replace(" ", "")


@pytest.mark.parametrize("strict", [False, True])
def test_a_rule_only_warns_unless_the_review_is_strict(strict, examples, report_of, pdf_pages):
    # Two of its tightest rules are then warnings, and only one of them can govern.
    overrides = {"gate.closing_time": "6 s", "segments.*.thickness": "60 mm"}
    review = surgecheck.check(examples / "trollheim-shaft.yaml", strict=strict, overrides=overrides)
    assert ("(only warns)" in pdf_pages(report_of(review))[0]) != strict


def test_the_second_page_has_the_profile_and_is_signed(pages, troubled):
    review = troubled.reviews[0]
    for said in (
        f"Governs: FAIL {review.governing.rule}",
        f"Findings {review.counts['fail']} FAIL",
        "Waived by QA: Encased <b>",
        "Unconfirmed limits usbr",
        "Prepared",
        "Checked",
    ):
        assert said in pages[1]


def test_the_answers_follow_the_summary(pages, troubled):
    head = troubled.reviews[0].value("transient.gate_max_head", case="full-closure").magnitude
    assert "1. Answers by load case" in pages[2]
    assert re.search(rf"full-closure normal (◆ )?! {head:.2f} max \d", pages[2])


def test_inputs_and_defaults_come_next(pages):
    for said in ("closing time 10 s", "9 mm", "gravity 9.80665 m/s²", "yield strength 235 MPa"):
        assert said in pages[2] + pages[3]


@pytest.fixture
def starter(tmp_path):
    path = tmp_path / "starter.yaml"
    subprocess.run([sys.executable, "-m", "surgecheck", "init", path], check=True)
    return path


def test_the_starter_design_needs_at_most_13_pages(starter, report_of, pdf_pages):
    review = surgecheck.check(starter)
    for paper in ("a4", "letter"):
        pages = pdf_pages(report_of(review, paper=paper))
        assert len(pages) <= 13
        assert "Governs: PASS" in pages[0]


def test_a_failing_design_is_pointed_to_its_cures(starter, report_of, pdf_pages):
    starter.write_bytes(starter.read_bytes().replace(b"thickness: 12 mm", b"thickness: 4 mm"))
    assert "surgecheck size" in pdf_pages(report_of(surgecheck.check(starter)))[0]


def test_contents_name_the_pages_of_the_sections(pages):
    entries = re.findall(r"(\d\. [A-Z][a-z ]+?) ?(?:\. ?){3,}(\d+)", pages[1])
    assert len(entries) >= 7
    for title, number in entries:
        assert title in pages[int(number) - 1]


def test_pages_are_numbered_and_none_is_empty(pages):
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert len(page) > 200


def test_chinese_stays_text(pages):
    if "No installed font" in pages[0]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chinese font is installed")
    assert "压力钢管 </style> _x_ *y* @z" in pages[1]


def test_a_missing_font_is_stated(troubled, pdf_pages, monkeypatch):
    without = functools.partial(typst.Fonts, include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda **given: without(font_paths=given["font_paths"]))
    assert "No installed font has 4 characters of this report" in pdf_pages(troubled)[0]


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_paper(report_of, paper, size):
    refused = surgecheck.check({"name": "nothing else"})
    box = (
        PdfReader(io.BytesIO(pdf_report.render(report_of(refused, paper=paper)))).pages[0].mediabox
    )
    assert (round(box.width), round(box.height)) == size


def test_a_crowded_summary_stays_two_pages(line, report_of, pdf_pages):
    line["name"] = "A very long title, " * 12
    line["about"] = {f"key {n}": "Words and more words. " * 40 for n in range(30)}
    line["waivers"] = [{"rule": "collapse", "reason": f"Reason {n}. " * 60} for n in range(20)]
    pages = pdf_pages(report_of(surgecheck.check(line, ["default", "usbr"]), paper="letter"))
    assert "Checked" in pages[1]
    assert "1. Answers" in pages[2]
    assert "Reason 19." in " ".join(pages)
    assert "Key 29" in " ".join(pages)


def test_hidden_characters_are_shown_and_break_nothing(line, report_of, pdf_pages):
    odd = "a\x00\x1b\u202e\ufffe\nb"
    line["name"] = line["segments"][0]["name"] = odd
    review = surgecheck.check(line)
    assert review.verdict == "pass", review.errors
    assert r"a\x00\x1b\u202e" in pdf_pages(report_of(review))[0]


def test_many_designs_open_on_their_verdicts(report_of, pdf_pages, troubled, tmp_path):
    path = tmp_path / "typo.yaml"
    path.write_text("reservoir: {level: 600}\n")
    pages = pdf_pages(report_of(surgecheck.check(path), *troubled.reviews))
    assert "2 designs: 1 error, 1 fail" in pages[0]
    assert "typo, page 2" in pages[0]
    assert "typo.yaml:1:20" in pages[1].replace(" ", "")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in pages[1]
    assert "Prepared" not in pages[1]
    assert "Revision C7" in pages[3]


def test_200_segments_stay_readable(survey, pdf_pages):
    pages = pdf_pages(survey)
    assert len(pages) < 35
    assert "s173" in pages[0]


def test_the_same_inputs_give_the_same_bytes(cases, tmp_path):
    made = []
    for seed in "12":
        paths = [tmp_path / f"{seed}.{extension}" for extension in ("html", "pdf")]
        outputs = [part for path in paths for part in ("-o", path)]
        subprocess.run(
            [sys.executable, "-m", "surgecheck", "check", cases / "michaud.yaml", *outputs],
            env=os.environ | {"SOURCE_DATE_EPOCH": "1700000000", "PYTHONHASHSEED": seed},
            capture_output=True,
        )
        made.append([path.read_bytes() for path in paths])
    assert made[0] == made[1]
    assert b"2023-11-14" in made[0][0]
    assert PdfReader(io.BytesIO(made[0][1])).metadata.creation_date.year == 2023
