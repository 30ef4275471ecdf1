// One function for each block of package/blocks.py.
#import "spans.typ": accent, quiet, spans, tones

#let hairline = 0.4pt + rgb("c9ced6")
#let small(body) = text(size: 0.88em, fill: quiet, body)
#let anchor(name) = if name != "" [#metadata(none)#label(name)]

// What is short stays on one page. What is long has to break.
#let together(body) = layout(room => {
  block(breakable: measure(body, width: room.width).height > 0.4 * room.height, body)
})

// Small facts are a sheet's grounds. They run on, and only the first and the outcome stand apart.
#let facts(it) = {
  let pairs = it.pairs.map(((name, value)) => (text(fill: quiet, spans(name)), spans(value)))
  if it.small {
    let apart(index) = index == 1 or it.pairs.at(index).first() == "Judged"
    let lead(index) = if index == 0 { none } else if apart(index) { linebreak() } else { h(1.2em, weak: true) }
    text(size: 0.88em, par(for (index, (name, value)) in pairs.enumerate() {
      lead(index) + emph(name) + "\u{a0}\u{a0}" + value
    }))
  } else {
    block(spacing: 1.4em, grid(columns: (36mm, 1fr), column-gutter: 0.8em, row-gutter: 0.8em, ..pairs.flatten()))
  }
}

// Numbers under a name, such as a case's, get the width of its longest piece, and more if it is spare.
#let width-of(it, x, spare) = {
  let column = it.columns.at(x)
  if column.share == 0 { return auto }
  if not column.numbers { return column.share * 1fr }
  let widest(all) = calc.max(0pt, ..all.map(one => measure(one).width + 8.5pt))
  let numbers = it.rows.map(row => spans(row.cells.at(x)))
  // A title of several lines wraps within an even share.
  if type(column.title) != str { return calc.max(widest(numbers), calc.min(26mm, spare + 5mm)) }
  let pieces = column.title.matches(regex("[^ -]{1,12}-?")).map(piece => strong(piece.text))
  calc.max(widest(pieces + numbers), calc.min(spare, calc.max(20mm, widest((strong(column.title),)))))
}

#let tabular(it) = {
  if it.title != "" { heading(level: 4, it.title) }
  set text(size: 0.88em)
  let title(column) = {
    show regex("[^\\s-]{13,}"): word => word.text.clusters().chunks(12).map(array.join).join(box())
    strong(spans(column.title))
  }
  let cells(row) = {
    // Only a row of very much text may break. Its first cell spans the remark's row to hold that too.
    let breakable = json.encode(row, pretty: false).len() > 3000
    for (x, cell) in row.cells.enumerate() {
      let rowspan = if x == 0 and row.remark != "" { 2 } else { 1 }
      (table.cell(rowspan: rowspan, breakable: breakable, if x == 0 { anchor(row.anchor) } + spans(cell)),)
    }
    if row.remark != "" {
      let remark = text(size: 0.92em, fill: quiet, spans(row.remark))
      (table.cell(colspan: row.cells.len() - 1, inset: (top: 1pt), remark),)
    }
    (table.hline(stroke: hairline),)
  }
  let body = layout(room => {
    let spare = (room.width - 70mm) / calc.max(1, it.columns.len() - 1)
    let widths = range(it.columns.len()).map(x => width-of(it, x, spare))
    // What is too wide to leave the first column its room is set smaller.
    let fixed = widths.filter(width => type(width) == length).sum(default: 1pt)
    let shrink = calc.min(1, (room.width - 26mm) / fixed)
    set text(size: shrink * 1em)
    table(
      columns: widths.map(width => if type(width) == length { shrink * width } else { width }),
      align: (x, y) => (if it.columns.at(x).numbers { right } else { left }) + if y == 0 { bottom } else { top },
      inset: (x: shrink * 4pt, y: 3pt),
      stroke: none,
      fill: (x, y) => if y == 0 { rgb("f3f5f8") },
      table.header(..it.columns.map(title), table.hline(stroke: 0.7pt)),
      ..it.rows.map(cells).join(),
    )
  })
  if it.rows.len() <= 6 and it.title != "" { together(body) } else { body }
  if it.note != "" { block(above: 0.6em, text(fill: quiet, it.note)) }
}

#let plot(it) = block(breakable: false, above: 1.2em, below: 1.4em, {
  // On a crowded page of the summary, a plot shrinks with the text.
  layout(room => align(center, image(
    bytes(it.svg), format: "svg", width: calc.min(room.width, 56 * text.size), alt: it.title,
  )))
  block(above: 0.5em, text(size: 0.88em, strong(it.title + ".") + " " + it.caption))
})

#let banner(it) = {
  let tone = tones.at(it.verdict.status)
  block(width: 100%, stroke: 1.2pt + tone, fill: tone.lighten(93%), inset: 0.9em, above: 1em, below: 1em, grid(
    columns: (auto, 1fr), column-gutter: 1.4em, align: horizon,
    text(size: 1.9em, weight: "bold", fill: tone, it.verdict.text), it.sentence,
  ))
}

#let answers(it) = {
  let bar(rule) = if rule.share != none {
    box(width: 22mm, height: 0.55em, fill: rgb("dde1e7"), align(left,
      box(width: rule.share * 100%, height: 100%, fill: tones.at(rule.status.status))))
  }
  let cells(rule) = (
    spans(rule.status), spans(rule.name) + linebreak() + small(spans(rule.detail)), rule.utilisation, bar(rule),
  )
  if it.measures != () {
    heading(level: 3, bookmarked: false, it.title)
    table(
      columns: (auto, 1fr, auto, auto), align: (left, left, right, right), inset: (x: 3pt, y: 0.45em),
      stroke: (x: none, y: hairline), ..it.measures.map(cells).flatten(),
    )
  }
  if it.note != "" { par(small(it.note)) }
  if it.cures != () { heading(level: 3, bookmarked: false, it.cures_title) + list(..it.cures.map(spans)) }
}

#let signatures(it) = {
  let blank(word) = block(width: 100%, stroke: (top: 0.5pt), inset: (top: 3pt), text(size: 0.8em, fill: quiet, word))
  v(1fr)
  block(breakable: false, inset: (top: 2.6em), grid(
    columns: (auto, 3fr, 3fr, 2fr), column-gutter: 1.2em, row-gutter: 2.6em,
    ..for role in it.roles { (move(dy: -0.8em, strong(role)), blank("Name"), blank("Signature"), blank("Date")) },
  ))
}

#let contents(it) = {
  let entry(item) = link(label(item.link), {
    item.text + " " + box(width: 1fr, text(fill: quiet, repeat(gap: 2pt, "."))) + " "
    context counter(page).at(label(item.link)).first()
  })
  let halves = it.entries.map(entry).chunks(calc.ceil(it.entries.len() / 2))
  heading(level: 3, bookmarked: false, "Contents")
  grid(columns: (1fr, 1fr), column-gutter: 2.5em, ..halves.map(half => half.join(linebreak())))
}

// The place and the steps share one line where they fit on it.
#let equation(it) = block(breakable: false, {
  let subject = spans(it.subject)
  let steps = it.steps.map(step => h(0.3em) + $=$ + h(0.3em) + spans(step))
  let lines = steps.enumerate().map(((index, step)) => par(
    hanging-indent: 4em, if index == 0 { subject } else { hide(subject) } + step,
  ))
  pad(left: 8mm, layout(room => {
    let whole = subject + steps.join()
    let place = if it.place != "" { small(it.place) + h(1em) }
    if measure(place + whole).width < room.width { place + whole } else {
      if place != none { block(place) }
      if measure(whole).width < room.width { whole } else { stack(spacing: 0.8em, ..lines) }
    }
  }))
})

// Measuring every sheet would double the time taken. Names in their tables are of bounded length.
#let may-outgrow-a-page(sheet) = {
  let count(kind) = sheet.blocks.filter(it => it.kind == kind).len()
  let words = json.encode(sheet.blocks.filter(it => it.kind == "facts"), pretty: false).len()
  count("table") > 1 or count("equation") > 3 or words > 6000
}

#let sheet(it, body) = block(
  breakable: may-outgrow-a-page(it), width: 100%, stroke: (top: hairline), inset: (top: 0.6em, bottom: 0.1em),
  {
    set block(spacing: 0.7em)
    set par(spacing: 0.7em)
    let id = text(font: "DejaVu Sans Mono", size: 0.7em, fill: quiet, it.id)
    block(sticky: true, grid(columns: (1fr, auto), column-gutter: 1em, anchor(it.anchor) + strong(it.title), id))
    body
  },
)

#let blocks(all) = for it in all {
  if it.kind == "paragraph" { par(if it.small { small(spans(it.line)) } else { spans(it.line) }) }
  else if it.kind == "bullets" { list(..it.lines.map(spans)) }
  else if it.kind == "facts" { facts(it) }
  else if it.kind == "table" { tabular(it) }
  else if it.kind == "figure" { plot(it) }
  else if it.kind == "banner" { banner(it) }
  else if it.kind == "signatures" { signatures(it) }
  else if it.kind == "contents" { contents(it) }
  else if it.kind == "filtered" { blocks(it.blocks) }
  else if it.kind == "equation" { equation(it) }
  else if it.kind == "sheet" { sheet(it, blocks(it.blocks)) }
  else if it.kind == "answers" { answers(it) }
  else { assert.eq(it.kind, "topic") + heading(level: 3, it.title) + blocks(it.blocks) }
}
