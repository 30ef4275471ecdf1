"""A review in Jupyter: its summary and profile."""

from __future__ import annotations

import base64
import html

from surgecheck.renderers.formats import text_report
from surgecheck.report.report_model import Report, Review
from surgecheck.version import __version__

_TEXT = '<pre style="white-space:pre-wrap">'


def summary_html(review: Review) -> str:
    """The terminal's summary about the profile, which as an image shares no id with another."""
    from surgecheck.renderers.plots.canvas import styled
    from surgecheck.renderers.plots.profile.profile_plot import profile
    from surgecheck.renderers.plots.profile.profile_views import views

    text = text_report.render(Report(reviews=(review,), version=__version__, plugins={}))
    verdict, _, rest = html.escape(text).partition("\n")
    counts, _, findings = rest.partition("\n\n")
    above, below = f"{_TEXT}<b>{verdict}</b>\n{counts}</pre>", f"{_TEXT}{findings}</pre>"
    if review.design is None:
        return above + below
    with styled():
        plot = profile(review, review.design, "si", views(review, review.design)[0])
    source = f"data:image/svg+xml;base64,{base64.b64encode(plot.svg.encode()).decode()}"
    return (
        f'{above}<img src="{source}" alt="{html.escape(plot.title)}" '
        'style="width:48em;max-width:100%;background:white">'
        f'<p style="max-width:48em">{html.escape(f"{plot.title}. {plot.caption}")}</p>{below}'
    )
