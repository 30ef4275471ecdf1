// The pages of the package. All content comes as JSON, so no text in it is ever markup.
#import "spans.typ": accent, quiet
#import "blocks.typ": anchor, blocks, hairline

#let package = json(bytes(sys.inputs.package))
#let margin = (x: 18mm, top: 20mm, bottom: 17mm)

#set document(title: package.title)
// The first two come with typst and matplotlib. Past the last, any font with the character serves.
#let fonts = ("Libertinus Serif", "DejaVu Sans", "Noto Serif CJK SC", "Songti SC", "Microsoft YaHei")
#set text(font: fonts, size: 9.5pt, lang: "en", fill: rgb("1b2330"))
#set par(leading: 0.55em, spacing: 0.9em)
#set list(spacing: 0.65em)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 1.5em)
#show heading.where(level: 2): it => block(
  width: 100%, stroke: (bottom: 0.8pt + accent), inset: (bottom: 0.35em), above: 1.8em, below: 0.9em,
  text(size: 1.15em, it.body),
)
#show heading.where(level: 3): set text(size: 1.08em)
#show heading.where(level: 4): set text(fill: rgb("1b2330"))
#show heading.where(level: 4): set heading(bookmarked: false)

// An empty box lets a long name or path break, and adds no character to text that is copied.
#show regex("\\S{20,}"): it => it.text.matches(regex("[^_./-]{1,16}[_./-]?|[_./-]")).map(m => m.text).join(box())

#set page(
  paper: sys.inputs.paper,
  margin: margin,
  footer: context text(size: 8.5pt, fill: quiet, grid(
    columns: (1fr, auto), column-gutter: 2em,
    package.tool + if sys.inputs.notice != "" { ". " + sys.inputs.notice },
    [Page #counter(page).display() of #counter(page).final().first()],
  )),
)

#let fits(size, body) = {
  let (width, height) = (page.width - 2 * margin.x, page.height - margin.top - margin.bottom)
  measure(text(size: size, body), width: width).height < height
}

// Each page of the summary is whole, so a crowded one is set smaller until it fits.
#let fitted(body) = {
  let size = (10.5pt, 10pt, 9.5pt, 9pt, 8.5pt, 8pt, 7.5pt, 7pt).find(size => fits(size, body))
  text(size: if size == none { 6.5pt } else { size }, body)
}

#let cover(part) = {
  block(width: 100%, stroke: (top: 3pt + accent), inset: (top: 0.9em), below: 1em, {
    anchor(part.anchor) + text(size: 0.85em, fill: quiet, tracking: 0.06em, upper(part.kicker))
  })
  heading(level: 1, part.title)
  blocks(part.cover)
}

#for part in package.parts {
  let header = text(size: 8.5pt, fill: quiet, block(
    width: 100%, stroke: (bottom: hairline), inset: (bottom: 4pt), part.label,
  ))
  // A list of verdicts or of faults runs on over the pages instead.
  if part.overleaf == () { page(cover(part)) } else {
    context {
      // The profile, which comes first overleaf, joins the verdict where there is room for it.
      let moved = int(fits(10pt, cover(part) + blocks(part.overleaf.slice(0, 1))))
      page(fitted(cover(part) + blocks(part.overleaf.slice(0, moved))))
      page(header: header, fitted(blocks(part.overleaf.slice(moved))))
    }
  }
  set page(header: header)
  for section in part.sections {
    [#heading(level: 2, section.title)#label(section.anchor)]
    blocks(section.blocks)
  }
}
