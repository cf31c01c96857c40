// The looks of every PDF's pages. The content arrives as JSON, and its strings are only ever shown.
// Figures and equations arrive ready drawn, as the pages of plates.pdf.
#let data = json("document.json")
#let margin = data.margin * 1pt
#let grey = luma(40%)

#let plate((page, width, ascent, descent, foreign)) = {
  place(top + left, dx: -margin, dy: -margin, image(
    "plates.pdf",
    page: page,
    width: width * 1pt + 2 * margin,
    height: (ascent + descent) * 1pt + 2 * margin,
  ))
  for (x, y, degrees, letters, size, face, colour) in foreign {
    place(top + left, dx: x * 1pt, dy: y * 1pt, rotate(degrees * 1deg, origin: top + left, box(
      width: 500pt,
      align(left, text(
        size: size * 1pt,
        style: if face == "italic" { "italic" } else { "normal" },
        weight: if face == "bold" { "bold" } else { "regular" },
        fill: rgb(colour),
        top-edge: "baseline",
        letters,
      )),
    )))
  }
}

// A subscript hangs into the space between lines; only what is deeper needs room of its own.
#let maths(drawn) = {
  let (_, width, ascent, descent, _) = drawn
  let depth = calc.max(descent - 4, 0) * 1pt
  box(width: width * 1pt, height: ascent * 1pt + depth, baseline: depth, plate(drawn))
}

#let words(content) = if type(content) == str { content } else {
  for part in content {
    if type(part) == str { part }
    else if part.first() == "strong" { text(weight: "bold", part.last()) }
    else { maths(part.last()) }
  }
}

// Blocks

#let heading-block(title, level, aside) = block(
  width: 100%,
  sticky: true,
  above: (0pt, 16pt, 12pt).at(level - 1),
  below: (12pt, 8pt, 7pt).at(level - 1),
  ..if level == 3 { (stroke: (top: 0.3pt + luma(65%)), inset: (top: 7pt)) },
  {
    text(size: (17pt, 12.5pt, 10pt).at(level - 1), weight: "bold", title)
    if aside != "" { h(1fr) + aside }
  },
)

#let paragraph(content, small, sticky) = block(
  sticky: sticky, text(size: if small { 9.5pt } else { 10pt }, words(content)),
)

#let plate-block(drawn, sticky) = {
  let (_, _, ascent, descent, _) = drawn
  block(height: (ascent + descent) * 1pt, width: 100%, breakable: false, sticky: sticky, plate(drawn))
}

#let table-block(header, cells, columns) = block(
  breakable: cells.len() > 8 * columns.len() or "w" in columns and cells.len() > 3 * columns.len(),
  grid(
    columns: columns.map(kind => if kind == "w" { 1fr } else { auto }),
    align: columns.map(kind => if kind == "r" { right + horizon } else { left + horizon }),
    inset: (x: 7pt, y: 3.4pt),
    grid.header(
      grid.hline(stroke: 0.8pt),
      ..header.map(title => text(weight: "bold", title)),
      grid.hline(stroke: 0.4pt),
    ),
    ..cells.map(words),
    grid.hline(stroke: 0.8pt),
  ),
)

#let fields(entries) = block(above: 14pt, below: 12pt, grid(
  columns: range(entries.len()).map(index => (2.2fr, 1.5fr).at(index, default: 1fr)),
  column-gutter: 14pt,
  row-gutter: 3pt,
  ..entries.map(((_, value)) => grid.cell(
    align: bottom, stroke: (bottom: 0.5pt), inset: (bottom: 4pt),
    box(height: 14pt) + text(size: 12pt, value),
  )),
  ..entries.map(((label, _)) => text(size: 8pt, fill: grey, label)),
))

#let work(label) = block(
  width: 100%, height: 1fr, above: 12pt, stroke: 0.3pt + luma(65%), inset: 5pt,
  text(size: 8pt, fill: grey, label),
)

#let show-block((kind, ..parts)) = (
  heading: heading-block,
  paragraph: paragraph,
  plate: plate-block,
  table: table-block,
  fields: fields,
  work: work,
  "break": () => pagebreak(weak: true),
).at(kind)(..parts)

// The page

#set document(title: data.title, date: none)
#set text(font: data.fonts, size: 10pt, lang: "en", ligatures: false) // or --- would print as a dash
#set par(spacing: 9pt, leading: 5.5pt)
#set page(
  paper: if data.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: 50% - data.width * 0.5pt, top: if data.header == () { 18mm } else { 22mm }, bottom: 18mm),
  header: if data.header != () {
    block(stroke: (bottom: 0.4pt), inset: (bottom: 4pt), grid(
      columns: (1fr,) + (auto,) * (data.header.len() - 1),
      column-gutter: 24pt,
      ..data.header.map(entry => text(size: 9pt, entry)),
    ))
  },
  footer: text(size: 8.5pt, context {
    data.title + h(1fr) + "Page " + str(here().page()) + " of " + str(counter(page).final().first())
  }),
)

#data.blocks.map(show-block).join()
