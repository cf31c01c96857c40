// The looks of every PDF. The content arrives as JSON, and its strings are only ever shown.
// Typst remembers each function's result, so what recurs between students costs little.
#let data = json(bytes(sys.inputs.document))
#let line-width = if data.paper == "a4" { 170mm } else { 8.5in - 40mm }
#let grey = luma(40%)

// Mathematics and text

#let row(atoms) = atoms.map(atom => {
  if type(atom) == str { return text(atom) }
  let (kind, ..parts) = atom
  if kind == "operator" {
    [#symbol(parts.first())]
  } else if kind == "symbol" {
    let (letter, below, above) = parts.map(name => if name != "" {
      math.italic(name.clusters().map(letter => [#symbol(letter)]).join())
    })
    if below == none and above == none { letter } else { math.attach(letter, br: below, tr: above) }
  } else if kind == "ratio" {
    math.display(math.frac(..parts.map(row)))
  } else if kind == "root" {
    math.sqrt(row(parts.first()))
  } else if kind == "power" {
    math.attach(row(parts.first()), tr: math.script(row(parts.last())))
  } else {
    $(#row(parts.first()))$.body
  }
}).join()

#let words(content) = if type(content) == str { content } else {
  for part in content {
    if type(part) == str { part }
    else if part.first() == "strong" { text(weight: "bold", part.last()) }
    else { math.equation(row(part.last())) }
  }
}

// Figures

#let lettering((content, size, italic, colour)) = text(
  size: size * 1pt, style: if italic { "italic" } else { "normal" }, fill: rgb(colour), content,
)

#let drawing((width, height, lines, labels)) = {
  let drawn = box(width: width * 1pt, height: height * 1pt, {
    set text(top-edge: "baseline", bottom-edge: "baseline", kerning: false)
    place(top + left, image(bytes(lines), format: "svg", width: width * 1pt, height: height * 1pt))
    for (x, y, angle, label) in labels {
      let body = lettering(label)
      if angle != 0 { body = rotate(angle * 1deg, origin: top + left, body) }
      place(top + left, dx: x * 1pt, dy: y * 1pt, body)
    }
  })
  let fit = calc.min(line-width / (width * 1pt), 600 / height)
  if fit < 1 { box(scale(fit * 100%, reflow: true, drawn)) } else { drawn }
}

#let figures(drawings) = block(width: 100%, align(center, drawings.map(drawing).join(h(8pt, weak: true))))

// Blocks

#let heading-block(title, level, aside) = block(
  width: 100%,
  sticky: true,
  above: (0pt, 16pt, 12pt).at(level - 1),
  below: (12pt, 8pt, 7pt).at(level - 1),
  ..if level == 3 { (stroke: (top: 0.3pt + luma(65%)), inset: (top: 7pt)) },
  {
    text(size: (17pt, 12.5pt, 10.5pt).at(level - 1), weight: "bold", title)
    if aside != "" { h(1fr) + aside }
  },
)

#let paragraph(content, small) = if small { par(text(size: 9.3pt, words(content))) } else {
  par(words(content))
}

#let derivation(lead, lines) = par(
  hanging-indent: 78pt,
  leading: 8pt,
  spacing: 13pt,
  box(width: 78pt, words(lead)) + lines.map(words).join(linebreak()),
)

#let beside(drawings, blocks, show-block) = {
  let width = drawings.map(array.first).sum(default: 0) * 1pt
  let side = blocks.map(show-block).join()
  if drawings.len() == 0 { return side }
  if drawings.len() > 1 or width > 195pt or blocks.len() > 6 {
    return block(sticky: blocks.len() > 0, breakable: drawings.len() > 2, figures(drawings)) + side
  }
  block(breakable: false, grid(
    columns: (calc.max(width, 150pt), 1fr),
    column-gutter: 12pt,
    align: (center + horizon, left + horizon),
    drawing(drawings.first()), side,
  ))
}

#let table-block(header, cells, columns) = block(breakable: cells.len() > 16 * columns.len() or cells.len() > 8 * columns.len() and "w" in columns, grid(
  columns: columns.map(kind => if kind == "w" { 1fr } else { auto }),
  align: columns.map(kind => if kind == "r" { right + horizon } else { left + horizon }),
  inset: (x: 7pt, y: 3.8pt),
  grid.header(
    grid.hline(stroke: 0.8pt),
    ..header.map(title => text(weight: "bold", title)),
    grid.hline(stroke: 0.4pt),
  ),
  ..cells.map(words),
  grid.hline(stroke: 0.8pt),
))

#let fields(entries) = block(above: 14pt, below: 12pt, grid(
  columns: range(entries.len()).map(index => if index == 0 { 2.2fr } else if index == 1 { 1.5fr } else { 1fr }),
  column-gutter: 14pt,
  row-gutter: 3pt,
  ..entries.map(((_, value)) => grid.cell(
    align: bottom, stroke: (bottom: 0.5pt), inset: (bottom: 4pt),
    box(height: 14pt) + text(size: 12pt, value),
  )),
  ..entries.map(((label, _)) => text(size: 8pt, fill: grey, label)),
))

#let tick-boxes(options) = options.map(option => box({
  box(width: 8pt, height: 8pt, stroke: 0.5pt, baseline: 0.5pt) + h(2.5pt) + option
})).join(h(7pt))

#let answer((label, prompt, unit, options, space)) = {
  let blank = rect(width: 100%, height: 22pt, stroke: 0.6pt)
  let (columns, cells) = if space == "number" {
    ((44pt, 1fr, 28pt, 44pt), (align(right, box(words(prompt))), blank, words(unit), tick-boxes(options)))
  } else if space == "line" {
    ((auto, 1fr), (words(prompt), blank))
  } else {
    ((auto, 1fr), (words(prompt), tick-boxes(options)))
  }
  box(width: if space == "number" { 47.5% } else { 100% }, grid(
    columns: (17pt, ..columns), rows: 22pt, column-gutter: 4pt, align: horizon,
    text(weight: "bold", label), ..cells,
  ))
}

#let answers(boxes) = block(above: 12pt, par(leading: 5pt, boxes.map(answer).join(h(4.9%, weak: true))))

#let work(label) = block(
  width: 100%, height: 1fr, above: 12pt, stroke: 0.3pt + luma(65%), inset: 5pt,
  text(size: 8pt, fill: grey, label),
)

#let show-block((kind, ..parts)) = (
  heading: heading-block,
  paragraph: paragraph,
  figures: figures,
  derivation: derivation,
  beside: (..parts) => beside(..parts, show-block),
  table: table-block,
  fields: fields,
  answers: answers,
  work: work,
  "break": () => pagebreak(weak: true),
).at(kind)(..parts)

// The page

#set document(title: data.title, date: none)
#set text(font: data.fonts, size: 10.5pt, lang: "en", ligatures: false) // or --- would print as a dash
#set par(spacing: 9pt, leading: 5.5pt)
#show math.equation: set par(leading: 2pt) // so that a tall fraction makes room for itself
#set page(
  paper: if data.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: 20mm, top: if data.header == () { 18mm } else { 22mm }, bottom: 18mm),
  header: if data.header != () {
    block(stroke: (bottom: 0.4pt), inset: (bottom: 4pt), grid(
      columns: (1fr,) + (auto,) * (data.header.len() - 1),
      column-gutter: 24pt,
      ..data.header.map(entry => text(size: 9pt, entry)),
    ))
  },
  footer: text(size: 8.5pt, grid(
    columns: (1fr, auto),
    column-gutter: 24pt,
    data.title,
    context "Page " + str(here().page()) + " of " + str(counter(page).final().first()),
  )),
)

#data.blocks.map(show-block).join()
