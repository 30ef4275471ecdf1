// One panel of plots/plot_data.py, drawn at the size that it has on the screen.
// Text enters the page as text nodes and attributes only, never as markup.

const PIXELS_A_POINT = 4 / 3, STRIP = 27, CLOSEST = 1e-3;
const LEVELS = ["level", "extreme"], BACKGROUND = [...LEVELS, "pipe", "vapour", "allowed", "place", "governs"];
let clips = 0;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function stroke({ colour, width, dashes }) {
  const size = width * PIXELS_A_POINT;
  const pattern = dashes.map((dash) => dash * size).join(" ");
  return { stroke: colour, "stroke-width": size, "stroke-dasharray": pattern || "none", fill: "none" };
}

function marker({ marker: points, colour, fill }, x, y, size = PIXELS_A_POINT) {
  return svg("polygon", { points, fill, stroke: colour, transform: `translate(${x} ${y}) scale(${size})` });
}

// A series' sample, for a legend or a reading.
function key(series) {
  const line = svg("path", { d: "M0 7H24", ...stroke(series) });
  const sample = series.width ? line : marker(series, 12, 7, 0.9);
  return svg("svg", { class: "key", width: 24, height: 14, "aria-hidden": true }, sample);
}

class Chart {
  constructor(panel, name) {
    Object.assign(this, { panel, view: [0, 1], chosen: "", wave: null, clip: `clip-${clips++}` });
    this.scales = [panel, panel.right].filter(Boolean);
    const ends = panel.series.map(({ xs }) => position(panel.x_edges, Math.max(...xs)));
    this.reach = Math.max(1, ...ends);
    const label = `${name} ${panel.title}. Arrow keys read values; plus and minus zoom.`;
    this.drawing = svg("svg", { tabindex: 0, role: "application", "aria-label": label });
    this.reading = html("div", { class: "reading", role: "status" });
    const note = html("span", { class: "note" }, panel.note);
    note.style.color = panel.note_colour;
    const heading = html("p", {}, html("span", {}, panel.title), " ", note);
    this.node = html("div", { class: "chart" }, heading, html("div", {}, this.drawing, this.reading));
  }

  get zoomed() {
    return this.view[0] !== 0 || this.view[1] !== 1;
  }

  // The series of one scale, for all cases or for the chosen one.
  shown({ series }) {
    if (!this.chosen) return series.filter((one) => !one.on_choice);
    const common = (one) => !one.cases.length && !series.some(({ role, on_choice }) => on_choice && role === one.role);
    return series.filter((one) => one.cases.includes(this.chosen) || common(one));
  }

  show(from, to) {
    const span = clamp(to - from, CLOSEST, this.reach);
    const start = clamp((from + to - span) / 2, 0, this.reach - span);
    this.view = [start, start + span];
    this.draw();
  }

  zoom(factor, about = this.focus ?? (this.view[0] + this.view[1]) / 2) {
    this.show(...this.view.map((end) => about + (end - about) / factor));
  }

  pan(share) {
    this.show(...this.view.map((end) => end + share * (this.view[1] - this.view[0])));
  }

  x(value) {
    const [from, to] = this.view;
    return this.left + ((position(this.panel.x_edges, value) - from) / (to - from)) * this.width;
  }

  y(value, scale = 0) {
    const [low, high] = this.ranges[scale];
    return this.top + ((high - value) / (high - low)) * this.height;
  }

  positionAt(pixel) {
    return this.view[0] + clamp((pixel - this.left) / this.width, 0, 1) * (this.view[1] - this.view[0]);
  }

  // The scale closes on what is in view. It widens only for what comes after the printed stretch.
  // The pipe, a rim or a limit may lie far off, and counts only where it comes close to the rest.
  range(from, to) {
    const [low, high] = this.panel.y_range, shown = this.shown(this.panel);
    const main = shown.filter(({ role }) => !BACKGROUND.includes(role));
    const fit = this.zoomed && (rangeOf(main, from, to, shown) ?? rangeOf(shown, from, to));
    if (fit && this.view[1] > 1) return fit;
    return fit && fit[0] < high && fit[1] > low ? [Math.max(fit[0], low), Math.min(fit[1], high)] : [low, high];
  }

  draw() {
    const { panel, drawing } = this, full = this.node.clientWidth;
    if (!full) return;
    const [from, to] = this.view.map((end) => valueOf(panel.x_edges, end));
    this.ranges = [this.range(from, to), panel.right?.y_range];
    this.height = Math.round(clamp(0.36 * full, panel.right ? 140 : 190, 260));
    const levels = ticks(...this.ranges[0], this.height / 30);
    this.top = 8;
    this.left = 26 + 7 * Math.max(3, ...levels.map((level) => String(level).length));
    this.width = full - this.left - (panel.right ? 42 : 8);
    this.foot = this.top + this.height + STRIP * panel.strips.length;
    const box = { x: this.left, y: this.top, width: this.width, height: this.height };
    const clipped = (...children) => svg("g", { "clip-path": `url(#${this.clip})` }, ...children);
    this.waveLayer = clipped();
    this.cursor = svg("g", { class: "cursor" });
    filled(drawing, { width: full, height: this.foot + 36 }, []).replaceChildren(
      svg("clipPath", { id: this.clip }, svg("rect", box)),
      ...this.yAxes(levels),
      ...this.xAxis(from, to),
      svg("rect", { ...box, class: "frame" }),
      ...panel.strips.flatMap((strip, row) => this.strip(strip, this.top + this.height + STRIP * row)),
      clipped(...this.scales.flatMap((its, scale) => this.shown(its).map((one) => this.line(one, scale)))),
      this.waveLayer,
      ...this.shown(panel).flatMap((one) => this.markers(one)),
      this.cursor,
    );
    this.drawWave();
    this.node.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  yAxes(levels) {
    const { left, width } = this, middle = this.top + this.height / 2;
    const label = (x, y, anchor, text) => svg("text", { x, y: y + 4, "text-anchor": anchor }, text);
    const shares = this.panel.right ? [0, 50, 100] : [];
    return [
      ...levels.map((level) => svg("path", { class: "grid", d: `M${left} ${this.y(level)}h${width}` })),
      ...levels.map((level) => label(left - 5, this.y(level), "end", level)),
      ...shares.map((share) => label(left + width + 4, this.y(share, 1), "start", `${share} %`)),
      svg("text", { transform: `translate(12 ${middle}) rotate(-90)` }, this.panel.y_label),
    ];
  }

  xAxis(from, to) {
    const edges = [from, ...this.panel.x_edges.slice(1, -1).filter((x) => x > from && x < to), to];
    const upright = (x, kind) => svg("path", { class: kind, d: `M${this.x(x)} ${this.top}v${this.height}` });
    const full = this.node.clientWidth;
    const parts = [svg("text", { x: full / 2, y: this.foot + 31 }, this.panel.x_label)];
    let taken = 0;
    edges.slice(1).forEach((end, i) => {
      for (const tick of ticks(edges[i], end, (this.x(end) - this.x(edges[i])) / 48)) {
        const x = this.x(tick), half = 3.5 * String(tick).length;
        parts.push(upright(tick, "grid"));
        if (x - half < taken || x + half > full) continue;
        parts.push(svg("text", { x, y: this.foot + 15, class: "tick" }, tick));
        taken = x + half + 6;
      }
    });
    return [...parts, ...edges.slice(1, -1).map((seam) => upright(seam, "frame"))];
  }

  strip({ label, colour, stretches }, top) {
    const right = this.left + this.width;
    const bars = stretches.map((ends) => ends.map((end) => this.x(end)))
      .filter(([start, end]) => end >= this.left && start <= right)
      .map((ends) => ends.map((end) => clamp(end, this.left, right)))
      .map(([start, end]) => svg("rect", { x: start - 2, y: top + 18, width: end - start + 4, height: 6, fill: colour }));
    const text = svg("text", { x: this.left + 3, y: top + 14, "text-anchor": "start" }, label);
    // A long name is squeezed, so that its utilisation stays in view.
    if (6 * label.length > this.width) filled(text, { textLength: this.width, lengthAdjust: "spacingAndGlyphs" }, []);
    return [svg("path", { class: "grid", d: `M${this.left} ${top + STRIP}H${right}` }), text, ...bars];
  }

  path(xs, ys, scale = 0) {
    const step = (y, i) =>
      `${i && ys[i - 1] !== null ? "L" : "M"}${this.x(xs[i]).toFixed(1)} ${this.y(y, scale).toFixed(1)}`;
    return ys.map((y, i) => (y === null ? "" : step(y, i))).join("");
  }

  // A band opens into its ringing once the zoom leaves room for that.
  line(series, scale) {
    const look = { ...stroke(series), "data-role": series.role };
    const [from, to] = this.view;
    if (!series.band.length || to - from < 0.6 || to > 1) {
      return svg("path", { ...look, d: this.path(series.xs, series.ys, scale) });
    }
    return svg("path", { ...look, d: this.path(...series.band, scale), fill: series.colour, "fill-opacity": 0.18 });
  }

  markers(series) {
    return series.marked.map((i) => [this.x(series.xs[i]), this.y(series.ys[i])])
      .filter(([x]) => x >= this.left - 1 && x <= this.left + this.width + 1)
      .filter(([, y]) => y >= this.top - 1 && y <= this.top + this.height + 1)
      .map(([x, y]) => filled(marker(series, x, y), { "data-role": series.role }, []));
  }

  drawWave() {
    const { wave } = this;
    this.waveLayer?.replaceChildren(...(wave ? [this.line(wave, 0)] : []));
  }
}
