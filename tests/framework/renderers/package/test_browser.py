"""The HTML report in a real Chromium, opened as a local file."""

import io

import pytest
from pypdf import PdfReader

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def pair(report_of, troubled):
    return report_of(*troubled.reviews * 2)


def statuses_shown(scope):
    rows = scope.locator("[data-status]:visible")
    return set(rows.evaluate_all("rows => rows.map(row => row.dataset.status)"))


def test_findings_are_filtered_by_status(opened, troubled):
    page = opened(troubled)
    everything = statuses_shown(page)
    assert everything >= {"fail", "waived", "pass"}
    for status in everything:
        page.locator(f"input[value={status}]").check()
        assert statuses_shown(page) == {status}
    page.get_by_label("All", exact=True).check()
    assert statuses_shown(page) == everything


def test_a_filter_hides_no_broken_rule_in_print(opened, troubled):
    page = opened(troubled)
    page.locator("input[value=pass]").check()
    page.emulate_media(media="print")
    assert "fail" in statuses_shown(page)


def test_each_design_has_its_own_filter(opened, pair):
    page = opened(pair)
    page.locator("#d1 input[value=pass]").check()
    page.locator("#d2 input[value=fail]").check()
    assert statuses_shown(page.locator("#d1")) == {"pass"}
    assert statuses_shown(page.locator("#d2")) == {"fail"}


def test_a_finding_leads_to_its_working(opened, troubled):
    page = opened(troubled)
    row = page.locator("[data-status=fail]", has_text="hoop-normal").first
    row.get_by_role("link", name="Sheet").click()
    sheet = page.locator(":target")
    assert "wall.hoop_stress" in sheet.inner_text()
    assert 0 <= sheet.bounding_box()["y"] + 1 < page.viewport_size["height"]
    above, below = (part.bounding_box() for part in sheet.locator("mfrac > *").all()[:2])
    assert above["y"] + above["height"] <= below["y"] + 1


def test_every_link_has_one_target(opened, pair):
    page = opened(pair)
    ids = page.locator("[id]").evaluate_all("all => all.map(one => one.id)")
    links = page.locator("a").evaluate_all("all => all.map(one => one.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert len(links) > 50
    assert set(links) <= {f"#{id}" for id in ids}


def test_names_stay_text(opened, troubled):
    page, design = opened(troubled), troubled.reviews[0].design
    assert page.locator("h1").inner_text() == design.name
    assert design.about["client"] in page.locator("header").inner_text()
    assert page.locator("script:not([type]), b").count() == 0
    drawn = page.locator("svg text").all_text_contents()
    assert design.segments[0].name in drawn
    assert design.cases[-1].name in " ".join(page.locator("figcaption").all_text_contents())


@pytest.mark.parametrize("name", ["troubled", "trollheim", "survey", "plant", "tree"])
def test_a_phone_needs_no_sideways_scrolling_of_the_page(opened, request, name):
    page = opened(request.getfixturevalue(name), PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.parametrize("name", ["troubled", "trollheim", "survey", "plant", "tree"])
@pytest.mark.parametrize("medium", ["print", "screen"])
def test_no_text_of_a_plot_is_clipped_or_overlaps(opened, request, name, medium):
    page = opened(request.getfixturevalue(name), PHONE if medium == "screen" else None)
    page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
    if medium == "print":
        page.locator(".live").evaluate_all("all => all.forEach(one => one.remove())")
    plots = page.locator("figure svg:not(.key):visible")
    faults = plots.evaluate_all("""plots => plots.flatMap(plot => {
        const frame = plot.getBoundingClientRect(), texts = [...plot.querySelectorAll('text')];
        const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1
            && a.top < b.bottom - 3 && b.top < a.bottom - 3;
        const boxes = texts.map(text => text.getBoundingClientRect());
        return texts.filter((text, i) => boxes[i].left < frame.left - 1
            || boxes[i].right > frame.right + 1 || boxes[i].top < frame.top - 1
            || boxes[i].bottom > frame.bottom + 1
            || boxes.some((other, j) => j < i && meet(boxes[i], other))
        ).map(text => text.textContent);
    })""")
    assert plots.count() >= 3
    assert faults == []


@pytest.mark.parametrize("name", ["troubled", "trollheim", "plant"])
def test_the_first_screen_has_the_verdict_and_the_marked_profile(opened, request, name):
    page = opened(request.getfixturevalue(name), {"width": 1280, "height": 720})
    assert "Governs:" in page.locator(".leads").inner_text()
    for part in (".banner", ".leads .chart", ".measure"):
        box = page.locator(part).first.bounding_box()
        assert box["y"] + box["height"] <= 720


def test_in_print_the_summary_has_two_pages_to_itself(opened, trollheim):
    pages = PdfReader(io.BytesIO(opened(trollheim).pdf(format="A4"))).pages
    assert "Checked" in pages[1].extract_text()
    assert "1. Answers by load case" in pages[2].extract_text()
