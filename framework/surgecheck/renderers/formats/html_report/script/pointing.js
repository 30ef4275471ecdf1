// A chart's answers to the mouse, to fingers and to keys: a reading of its values, and zoom.

const SNAP = 5, DRAG = 8;

// Every line's value at one x. A path that doubles back has only the point that was asked for.
function read(chart, x, point) {
  const rows = [], dots = [];
  chart.scales.forEach((panel, scale) => {
    const lines = [...chart.shown(panel), ...(chart.wave && !scale ? [chart.wave] : [])];
    const found = lines.filter((one) => one.width && one.role !== "table" && one.role !== "extreme").map((one) => {
      const own = point?.series === one ? [point.y] : [];
      return [one, one.role === "path" ? own : valuesAt(one, x)];
    });
    for (const [one, ys] of found.filter(([, ys]) => ys.length).sort((a, b) => b[1][0] - a[1][0])) {
      const value = withUnit(ys.map(rounded).join(" → "), panel.y_label);
      rows.push(key(one), html("span", {}, one.label.replace(" (right scale)", "")), html("strong", {}, value));
      const heights = ys.map((y) => chart.y(y, scale)).filter((y) => y >= chart.top && y <= chart.foot);
      dots.push(...heights.map((cy) => svg("circle", { cx: chart.x(x), cy, r: 3, fill: one.colour })));
    }
  });
  const { x_label: label, x_edges: edges } = chart.panel;
  const place = `${label.replace(/,.*| along .*| \(.*/, "")}: ${withUnit(rounded(x), label)}`;
  chart.focus = position(edges, x);
  chart.cursor.replaceChildren(svg("path", { d: `M${chart.x(x)} ${chart.top}V${chart.foot}` }), ...dots);
  chart.reading.replaceChildren(html("strong", {}, place), ...rows);
  // On a phone the reading keeps the room that it has taken, or controls would move under a finger.
  chart.reading.parentNode.style.setProperty("--taken", `${chart.reading.offsetHeight}px`);
  chart.reading.classList.toggle("left", chart.x(x) > chart.left + chart.width / 2);
}

function forget(chart) {
  chart.cursor?.replaceChildren();
  chart.reading.replaceChildren();
}

// The points of a chart's lines that are in view.
function pointsOf(chart) {
  return chart.shown(chart.panel).filter(({ role }) => role !== "table" && !LEVELS.includes(role))
    .flatMap((series) => series.xs.map((x, i) => ({ series, x, y: series.ys[i], pixel: chart.x(x) })))
    .filter(({ y, pixel }) => y !== null && Math.abs(pixel - chart.left - chart.width / 2) <= chart.width / 2 + 0.5);
}

// The reading snaps to a point close by, or no hand could stop on a peak.
function readAt(chart, left, top) {
  const points = pointsOf(chart), loose = points.some(({ series }) => series.role === "path");
  const away = ({ pixel, y }) => Math.hypot(pixel - left, chart.y(y) - top);
  const near = points.filter(({ pixel }) => loose || Math.abs(pixel - left) <= SNAP);
  const point = near.sort((a, b) => away(a) - away(b))[0];
  read(chart, point?.x ?? valueOf(chart.panel.x_edges, chart.positionAt(left)), point);
}

function followPointers(chart) {
  const { drawing } = chart, down = new Map();
  const spot = (event) => {
    const frame = drawing.getBoundingClientRect();
    return [event.clientX - frame.left, event.clientY - frame.top];
  };
  drawing.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    const [left, top] = spot(event);
    down.set(event.pointerId, { start: left, left, at: chart.positionAt(left) });
    drawing.setPointerCapture(event.pointerId);
    readAt(chart, left, top);
  });
  drawing.addEventListener("pointermove", (event) => {
    const [left, top] = spot(event), held = down.get(event.pointerId);
    if (held) held.left = left;
    if (down.size === 2) {
      // Each finger keeps the place on which it came down.
      const [a, b] = down.values(), span = ((b.at - a.at) / (b.left - a.left)) * chart.width;
      const from = a.at - ((a.left - chart.left) / chart.width) * span;
      if (span > 0 && Number.isFinite(span)) chart.show(from, from + span);
      return;
    }
    readAt(chart, left, top);
    if (held && event.pointerType === "mouse") {
      const across = { x: Math.min(left, held.start), width: Math.abs(left - held.start) };
      chart.cursor.append(svg("rect", { ...across, y: chart.top, height: chart.height }));
    }
  });
  drawing.addEventListener("pointerup", (event) => {
    const held = down.get(event.pointerId);
    down.delete(event.pointerId);
    if (event.pointerType !== "mouse" || !held || Math.abs(held.left - held.start) < DRAG) return;
    chart.show(...[held.at, chart.positionAt(held.left)].sort((a, b) => a - b));
  });
  drawing.addEventListener("pointercancel", (event) => (down.delete(event.pointerId), forget(chart)));
  drawing.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && forget(chart));
  drawing.addEventListener("dblclick", () => chart.show(0, 1));
  // A bare wheel scrolls the page. A touchpad's pinch arrives as a wheel with Ctrl.
  drawing.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    chart.zoom(Math.exp(-clamp(event.deltaY, -50, 50) / 100), chart.positionAt(spot(event)[0]));
  }, { passive: false });
}

function followKeys(chart) {
  const span = () => chart.view[1] - chart.view[0];
  const move = (at) => {
    const drawn = pointsOf(chart).filter(({ series }) => series.width).map(({ x }) => x);
    let x = valueOf(chart.panel.x_edges, clamp(at, ...chart.view));
    if (!chart.zoomed) x = clamp(x, Math.min(...drawn), Math.max(...drawn));
    const loose = chart.panel.series.some(({ role }) => role === "path");
    if (loose) readAt(chart, chart.x(x), chart.top);
    else read(chart, x);
    if (loose) chart.focus = clamp(at, ...chart.view);
  };
  // A step ends early at a peak, or at a place such as a gate.
  const step = (way, event) => {
    if (event.shiftKey) return chart.pan(way / 4);
    const edges = chart.panel.x_edges, start = chart.focus ?? chart.view[0], stride = span() / 50;
    const ahead = ({ x }) => way * (position(edges, x) - start);
    const around = (x) => [-stride, stride].map((side) => valueOf(edges, position(edges, x) + side));
    const stop = pointsOf(chart)
      .filter((point) => point.series.role !== "path" && ahead(point) > 1e-9 && ahead(point) <= stride + 1e-9)
      .sort((a, b) => ahead(a) - ahead(b))
      .find(({ series, x, y }) => !series.width || peaksAt(series, y, ...around(x)));
    if (stop) read(chart, stop.x);
    else move(start + way * stride);
  };
  const actions = {
    ArrowLeft: (event) => step(-1, event),
    ArrowRight: (event) => step(1, event),
    Home: () => move(chart.view[0]),
    End: () => move(chart.view[1]),
    "+": () => chart.zoom(2),
    "=": () => chart.zoom(2),
    "-": () => chart.zoom(0.5),
    Escape: () => chart.show(0, 1),
  };
  chart.drawing.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key](event);
  });
  chart.drawing.addEventListener("blur", () => forget(chart));
  chart.node.addEventListener("drawn", () => forget(chart));
}
