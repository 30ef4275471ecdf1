"""From a profile's rows, whether segments or surveyed points, to the segments between them."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from surgecheck.design.profile.profile_columns import Layout
from surgecheck.design.profile.profile_names import RUN, is_at_end, may_be_run, way_of
from surgecheck.design.profile.profile_rows import ROUNDING, Entry
from surgecheck.design.profile.profile_sides import SUMMED, describing_rows, is_of_pipe, pipe_of
from surgecheck.documents.located_values import Scalar
from surgecheck.documents.schema_reader import Reading
from surgecheck.faults import Fault, InputError
from surgecheck.files.text_files import quoted
from surgecheck.quantities.typed_quantities import SI
from surgecheck.tables.table_model import refuse_any

# Two levels or chainages of one point, each rounded to the centimetre.
_SAME_SPOT = 0.011


@dataclass(frozen=True)
class Line:
    """Segments as entries, from the intake down, and the first elevation if the table has it."""

    segments: list[Entry]
    start_elevation: Scalar | None
    warnings: list[Fault] = field(default_factory=list)


def line_of(entries: list[Entry], layout: Layout, spec: Reading) -> Line:
    """Raises InputError where the rows do not join up, or have two readings."""
    first, last = entries[0], entries[-1]
    if "start_chainage" in layout.columns or "start_elevation" in layout.columns:
        return _by_segment(entries, layout, spec)
    if "length" not in layout.columns and "chainage" in layout.columns:
        _check_first_point(first, last, layout)
        return _by_point(entries, layout, spec, None)
    if "length" not in layout.columns and RUN in layout.columns:
        if not _is_start(first, RUN):
            raise InputError(_no_start(first))
        return _by_point(entries, layout, spec, "upstream")
    # Lengths between points: the first has none before it, or the last has none after it.
    if "length" in layout.columns and len(entries) > 1:
        if _is_start(first, "length") and "length" not in spec.data["defaults"]:
            return _by_point(entries, layout, spec, "upstream")
        has_no_run = RUN in layout.columns and not last.numbers.get(RUN)
        if not last.numbers.get("length") and (first.numbers.get("chainage") == 0 or has_no_run):
            return _by_point(entries, layout, spec, "downstream")
    return _by_segment(entries, layout, spec)


def _is_start(row: Entry, key: str) -> bool:
    """Whether a first row is the intake, and not a segment whose length was forgotten."""
    if key in row.numbers:
        return row.numbers[key] == 0
    return 0 in (row.numbers.get("chainage"), row.numbers.get(RUN)) or not pipe_of(row)


def _no_start(first: Entry) -> Fault:
    cause = "the rows give the ends of segments, and nothing says where the first one starts"
    fix = (
        "Add a first row for the intake, at a distance of 0, or a column of lengths along the axis."
    )
    return Fault(cause, fix, first.place)


def _by_segment(entries: list[Entry], layout: Layout, spec: Reading) -> Line:
    faults = [fault for pair in _neighbours(entries) for fault in _gaps(*pair)]
    if "length" not in layout.columns and layout.columns.keys() >= {"start_chainage", "chainage"}:
        horizontal = _is_horizontal(layout, spec)
        starts = ["start_elevation"] if horizontal else []
        _require(entries, ["start_chainage", "chainage", "end_elevation", *starts])
        for entry in entries:
            run = entry.numbers["chainage"] - entry.numbers["start_chainage"]
            drop = entry.numbers.get("start_elevation", 0) - entry.numbers["end_elevation"]
            faults += _backwards(entry, run)
            length = math.hypot(run, drop) if horizontal else run
            entry.cells["length"] = Scalar(SI(length), entry.cells["chainage"].place)
    elif "length" not in layout.columns and RUN in layout.columns:
        _require(entries, [RUN, "start_elevation", "end_elevation"])
        for entry in entries:
            drop = entry.numbers["start_elevation"] - entry.numbers["end_elevation"]
            entry.cells["length"] = Scalar(SI(_sloped(entry, drop)), entry.cells[RUN].place)
    else:
        for before, entry in _neighbours(entries):
            faults += _length_faults(before, entry, entry, spec)
    refuse_any(faults)
    for number, entry in enumerate(entries, 1):
        entry.cells.setdefault("name", Scalar(f"segment {number}", entry.place))
    return Line(entries, entries[0].cells.get("start_elevation"))


def _neighbours(entries: list[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Each row with the one above, unless it says itself what it comes after."""
    return (pair for pair in itertools.pairwise(entries) if "after" not in pair[1].cells)


def _gaps(before: Entry, entry: Entry) -> Iterator[Fault]:
    for start, end in (("start_elevation", "end_elevation"), ("start_chainage", "chainage")):
        here, there = entry.numbers.get(start), before.numbers.get(end)
        if here is not None and there is not None and abs(here - there) > _SAME_SPOT:
            cause = (
                f"this segment starts at {here:.10g} m, but the one above ends at {there:.10g} m"
            )
            fix = "List the segments from the intake to the gate, with none left out."
            yield Fault(cause, fix, entry.cells[start].place)


def _length_faults(start: Entry, end: Entry, owner: Entry, spec: Reading) -> Iterator[Fault]:
    """A length must agree with its run in plan and the chainages at its ends, if given."""
    if "length" not in owner.numbers or any("end_elevation" not in x.numbers for x in (start, end)):
        return
    length, drop = owner.numbers["length"], _drop(start, end)
    if RUN in owner.numbers and not _agrees(length, sloped := _sloped(owner, drop)):
        cause = f"the length is {length:.10g} m, but the run and the drop make it {sloped:.6g} m"
        fix = "Check the levels: a segment's is its end's. Or `ignore` the column of runs."
        yield Fault(cause, fix, owner.cells["length"].place)
    if any("chainage" not in x.numbers for x in (start, end)):
        return
    run = end.numbers["chainage"] - start.numbers["chainage"]
    by_way = {"axis": run, "horizontal": math.hypot(run, drop)}
    lengths = [x for way, x in by_way.items() if spec.data.get("chainage", way) == way]
    if not any(_agrees(length, x) for x in lengths):
        cause = f"the length is {length:.10g} m, but the chainage makes it {lengths[0]:.6g} m"
        fix = "Lengths lie along the axis, and a segment's chainage is its end's. Or `ignore` one."
        yield Fault(cause, fix, owner.cells["length"].place)


def _agrees(length: float, other: float) -> bool:
    return math.isclose(length, other, rel_tol=ROUNDING, abs_tol=10 * _SAME_SPOT)


def _sloped(entry: Entry, drop: float) -> float:
    """The length along the axis that a row's run in plan comes to."""
    if entry.numbers[RUN] < 0:
        raise InputError(Fault("this run is negative", "Mend it.", entry.cells[RUN].place))
    return math.hypot(entry.numbers[RUN], drop)


def _check_first_point(first: Entry, last: Entry, layout: Layout) -> None:
    """Rows of segment ends, taken for points, would lose the first segment."""
    headings = (layout.columns[key].heading for key in ("chainage", "end_elevation"))
    has_runs = first.numbers.get(RUN) and last.numbers.get(RUN)
    if (has_runs or any(map(is_at_end, headings))) and first.numbers.get("chainage"):
        raise InputError(_no_start(first))


def _by_point(points: list[Entry], layout: Layout, spec: Reading, measured: str | None) -> Line:
    """`measured` is the side of its point on which a row's length lies, where rows have one."""
    if len(points) < 2:
        raise InputError(Fault("a survey needs two points or more", "Add them.", points[0].place))
    if "after" in layout.columns:
        fix = "List one table for each branch under `segments`, with `after` beside its `file`."
        raise InputError(Fault("a survey of points cannot branch", fix, spec.places[""]))
    reaches = list(itertools.pairwise(points))
    if "length" in layout.columns:
        owners = points[1:] if measured == "upstream" else points[:-1]
        _require(owners, ["length"])
        _require(points, ["end_elevation"])
        spans = zip(reaches, owners, strict=True)
        refuse_any([f for reach, owner in spans for f in _length_faults(*reach, owner, spec)])
        lengths = [owner.numbers["length"] for owner in owners]
    elif "chainage" not in layout.columns:
        _require(points[1:], [RUN])
        _require(points, ["end_elevation"])
        lengths = [_sloped(end, _drop(start, end)) for start, end in reaches]
    else:
        lengths = _lengths(points, _is_horizontal(layout, spec))
    # A row with a length and no chainage describes that length of pipe.
    applies = spec.data.get("applies", None if "chainage" in layout.columns else measured)
    if applies is None and "end_diameter" in layout.columns:
        cause = "nothing says on which side of its point a taper lies"
        fix = "Add `applies: downstream` or `applies: upstream` beside `file`."
        raise InputError(Fault(cause, fix, spec.places[""]))
    rows, warnings = describing_rows(points, lengths, applies, spec.data["defaults"])
    # Runs beside lengths have shown already that neither counts from the intake.
    given = layout.columns.keys() & {"chainage", "length", RUN}
    if given in ({"length"}, {RUN}):
        runs = [point.numbers[RUN] for point in points[1:]] if RUN in given else lengths
        warnings += _cumulative_warnings(points, runs)
    names = _point_names(points, lengths, applies)
    segments: list[Entry] = []
    waiting = [points[0]]
    for (start, end), row, length, name in zip(reaches, rows, lengths, names, strict=True):
        if length == 0 and _drop(start, end) == 0:  # One point twice, to mark a change there.
            waiting.append(end)
            continue
        if segments:
            _add_fittings(segments[-1], waiting)
        segment = _segment(row, end, length, name)
        if not segments:  # The entrance's loss counts, but the intake ends no segment to vent.
            _add_up(segment, waiting, "loss_coefficient")
        _add_surveyed(segment, start, end)
        segments.append(segment)
        waiting = [end]
    if not segments:
        raise InputError(Fault("all points lie at one spot", "Check the table.", points[0].place))
    _add_fittings(segments[-1], waiting)
    return Line(segments, points[0].cells["end_elevation"], warnings)


def _cumulative_warnings(points: list[Entry], lengths: list[float]) -> Iterator[Fault]:
    """Lengths that start at 0 and only grow may well be counted from the intake."""
    if len(lengths) > 2 and all(a < b for a, b in itertools.pairwise(lengths)):
        cause = f"the lengths rise from 0 as chainages do, but are added up to {sum(lengths):.6g} m"
        fix = "If they count from the intake, head their column 'Chainage'."
        yield Fault(cause, fix, points[0].place)


def _is_horizontal(layout: Layout, spec: Reading) -> bool:
    heading, said = layout.columns["chainage"].heading, spec.data.get("chainage")
    if said is None:
        cause = (
            "the design does not say whether the table's chainage is horizontal or along the axis"
        )
        fix = "Add `chainage: horizontal` or `chainage: axis` beside `file`."
        if may_be_run(heading):
            fix += (
                f" If each row holds its own reach's run, name the column as `{RUN}` in `columns`."
            )
        raise InputError(Fault(cause, fix, spec.places[""]))
    if way_of(heading) not in (None, said):
        cause = (
            f"the chainage is said to be {said}, but its column is headed {quoted(heading.text)}"
        )
        raise InputError(Fault(cause, "Make the two agree.", spec.places["chainage"]))
    return bool(said == "horizontal")


def _require(entries: list[Entry], keys: list[str]) -> None:
    lacking = [(entry, key) for entry in entries for key in keys if key not in entry.numbers]
    fix = "Fill it in, or remove the row."
    refuse_any([Fault(f"this row has no {key}", fix, entry.place) for entry, key in lacking])


def _drop(start: Entry, end: Entry) -> float:
    return start.numbers["end_elevation"] - end.numbers["end_elevation"]


def _backwards(entry: Entry, run: float) -> Iterator[Fault]:
    if run < 0:
        fix = "List the rows from the intake to the gate, with the chainage rising."
        yield Fault(f"the chainage runs back by {-run:.10g} m", fix, entry.cells["chainage"].place)


def _lengths(points: list[Entry], horizontal: bool) -> list[float]:
    _require(points, ["chainage", "end_elevation"])
    lengths, faults = [], list[Fault]()
    for start, end in itertools.pairwise(points):
        # Rounded, since a difference of two chainages is full of floating-point noise.
        run = round(end.numbers["chainage"] - start.numbers["chainage"], 9)
        faults += _backwards(end, run)
        lengths.append(math.hypot(run, _drop(start, end)) if horizontal else run)
    refuse_any(faults)
    return lengths


def _point_names(points: list[Entry], lengths: list[float], applies: str | None) -> list[str]:
    """A name for each reach: the label of its end, with the chainage unless that is unique."""
    labels = [str(point.cells["name"].value) if "name" in point.cells else "" for point in points]
    names_reaches = applies != "upstream" and all(labels[:-1]) and not labels[-1]
    labels = labels[:-1] if names_reaches else labels[1:]
    distances = zip(points[1:], itertools.accumulate(lengths), strict=True)
    spots = [f"ch {end.numbers.get('chainage', run):.10g}" for end, run in distances]
    counts = Counter(labels)
    names = [
        label if label and counts[label] == 1 else f"{label} {spot}".strip()
        for label, spot in zip(labels, spots, strict=True)
    ]
    # The points of a vertical shaft share one horizontal chainage.
    counts = Counter(name for name, length in zip(names, lengths, strict=True) if length)
    return [
        name if counts[name] < 2 else f"{name} el {end.numbers['end_elevation']:.10g}"
        for name, end in zip(names, points[1:], strict=True)
    ]


def _segment(described: Entry, end: Entry, length: float, name: str) -> Entry:
    cells = {key: node for key, node in described.cells.items() if is_of_pipe(key, described)}
    measured = end.cells.get("chainage", end)
    cells["name"] = Scalar(name, end.place)
    cells["length"] = Scalar(SI(length), measured.place)
    cells["end_elevation"] = end.cells["end_elevation"]
    numbers = {key: x for key, x in described.numbers.items() if is_of_pipe(key, described)}
    return Entry(end.place, cells, numbers)


def _add_fittings(segment: Entry, points: list[Entry]) -> None:
    """Give a segment the vent, the bend and the local losses of the point at its end."""
    for key in SUMMED:
        _add_up(segment, points, key)
    for point in points:
        if "air_vent" in point.cells:
            segment.cells.setdefault("air_vent", point.cells["air_vent"])


def _add_surveyed(segment: Entry, start: Entry, end: Entry) -> None:
    """What was measured at the points, such as the groundwater's level."""
    for key, taken in end.surveyed.items():
        ends = {"side": (), "end": (end,)}.get(taken, (start, end))
        if known := sorted((e for e in ends if key in e.numbers), key=lambda e: e.numbers[key]):
            segment.cells[key] = known[0 if taken == "least" else -1].cells[key]


def _add_up(segment: Entry, points: list[Entry], key: str) -> None:
    for point in (point for point in points if key in point.numbers):
        segment.numbers[key] = segment.numbers.get(key, 0) + point.numbers[key]
        segment.cells[key] = Scalar(SI(segment.numbers[key]), point.cells[key].place)
