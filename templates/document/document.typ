// The looks of every PDF. The content arrives as JSON, and its strings are only ever shown.
// A block, a piece of text or an atom of mathematics is an array: its kind, then its parts.

#import "fixed_page.typ": fixed-page

#let text-width = 481pt // on either paper
#let tallest-figure = 600pt // fits either paper, under a heading
#let tallest-kept-whole = 330pt // a taller step may run on to the next page
#let character-width = 4pt // roughly, for choosing a layout: measuring takes as long as setting
#let reduced = 0.78 // the size of figures in a worked solution; labels stay above 7 pt
#let grey = luma(40%)
#let faint = 0.3pt + luma(65%)

// A box that is at least this wide.
#let least(width, side, body) = box(align(side, body + block(width: width, spacing: 0pt)))

// Mathematics

// The text's own italic, as in the figures. It copies as plain letters, unlike a maths italic.
#let variable(name) = if name != "" { text(font: "New Computer Modern", style: "italic", name) }

#let empty-term = math.class("normal", box())

#let atom(part) = if type(part) == str { text(part) } else {
  let (kind, first, ..rest) = part
  if kind == "operator" { return [#symbol(first)] }
  if kind in ("symbol", "vector") {
    let bold = text(font: "New Computer Modern", weight: "bold", first)
    return math.attach([#if kind == "vector" { bold } else { variable(first) }], br: variable(..rest))
  }
  let (a, ..b) = for row in (first, ..rest) { (row.map(atom).sum(default: []),) }
  if kind == "ratio" { math.display(text(0.85em, math.frac(a, ..b))) }
  else if kind == "root" { math.sqrt(a) }
  else if kind == "power" { math.attach(a, tr: b.first()) }
  else if kind == "brackets" { math.lr([#sym.paren.l] + a + [#sym.paren.r]) }
}

#let equation(alt, atoms) = {
  let kinds = for part in atoms { (if type(part) == array { part.first() },) }
  // An operator at either end keeps its space if an empty term stands beyond it.
  let body = if kinds.first() == "operator" { empty-term } + atoms.map(atom).sum()
  if kinds.last() == "operator" { body += empty-term }
  // A subscript hangs between the lines. A fraction needs room.
  let tall = "ratio" in kinds or "brackets" in kinds or "root" in kinds
  set text(top-edge: "bounds", bottom-edge: "bounds") if tall
  math.equation(alt: alt, body)
}

#let shrunk(body) = box(layout(room => {
  let width = measure(body).width + 0.1pt
  let factor = calc.min(1, (room.width - 14pt) / width)
  scale(factor * 100%, reflow: true, box(width: width, body))
}))

// Text

#let words(part) = if type(part) == str { part } else {
  let (kind, ..parts) = part
  if kind == "row" { parts.map(words).sum(default: []) }
  else if kind == "equation" { equation(..parts) }
  else if kind == "strong" { strong(parts.first()) }
  else if kind == "rtl" { text(dir: rtl, parts.map(words).sum()) }
  else if kind == "long" { shrunk(equation(..parts)) }
}

// `level` chooses the looks, and `depth` is the place in the outline.
#let heading-block(title, level, depth, aside) = block(
  width: 100%,
  sticky: true,
  above: (0pt, 16pt, 11pt).at(level - 1),
  below: (12pt, 8pt, 7pt).at(level - 1),
  ..if level == 3 { (stroke: (top: faint), inset: (top: 7pt)) },
  {
    let title = heading(level: depth, text((17pt, 12.5pt, 10pt).at(level - 1), words(title)))
    if aside == "" { title } else {
      grid(columns: (1fr, auto), column-gutter: 12pt, align: bottom, title, words(aside))
    }
  },
)

#let paragraph(content, small) = {
  let body = par(words(content))
  let body = if small { text(9.5pt, body) } else { body }
  if type(content) == array and content.first() == "rtl" { text(dir: rtl, body) } else { body }
}

// `lengths` counts the characters of each line. Only a short one is kept whole, to run on.
#let derivation(lead, lines, flow, lengths, room: text-width) = {
  let fits(length) = 1.12 * length * character-width < room - 70pt
  let below = linebreak() + if flow != "list" { h(-14pt) }
  par(hanging-indent: if flow == "list" { 70pt } else { 84pt }, leading: 5.5pt, {
    least(70pt, left, words(lead) + h(8pt))
    let used = 0
    for (index, (line, length)) in lines.zip(lengths).enumerate() {
      let is-result = flow == "result" and index + 1 == lines.len()
      let runs-on = index > 0 and (is-result or flow == "list") and fits(used + length + 5)
      if runs-on { h(if is-result { 7pt } else { 16pt }, weak: true) } else if index > 0 { below }
      used = length + if runs-on { used + 5 } else { 0 }
      if runs-on { box(if is-result { sym.arrow.r.double + h(7pt) } + words(line)) } else { words(line) }
    }
  })
}

// Figures

// The middle of its baseline is at the top centre of what this returns.
#let figure-label((letters, angle, size, italic, colour)) = {
  let style = if italic { "italic" } else { "normal" }
  let body = text(size * 1pt, rgb(colour), style: style, letters)
  if angle == 0 { body } else { rotate(angle * 1rad, origin: top + center, body) }
}

#let drawing(drawn, size: 1) = {
  let (width, height) = (drawn.width * 1pt, drawn.height * 1pt)
  let body = block(width: width, height: height, breakable: false, {
    set text(top-edge: "baseline", kerning: false) // as the labels were measured
    place(image(bytes(drawn.svg), format: "svg", width: width, height: height, alt: drawn.alt))
    // A screen reader gets the description in place of the loose labels.
    pdf.artifact(for (x, y, label) in drawn.labels {
      place(top + center, dx: x * 1pt, dy: y * 1pt, figure-label(label))
    })
  })
  let factor = calc.min(size, text-width / width, tallest-figure / height)
  if factor < 1 { scale(factor * 100%, reflow: true, body) } else { body }
}

// Side by side, as far as they fit.
#let figures(drawings, small, sticky: false) = {
  let size = if small { reduced } else { 1 }
  let rows = ()
  for drawn in drawings {
    let used = rows.last(default: ()).map(other => other.width + 10).sum(default: 0)
    if rows == () or (used + drawn.width) * size * 1pt > text-width { rows.push(()) }
    rows.last().push(drawn)
  }
  for (number, row) in rows.enumerate(start: 1) {
    let body = stack(dir: ltr, spacing: 10pt, ..row.map(drawn => align(horizon, drawing(drawn, size: size))))
    let sticky = sticky and number == rows.len()
    align(center, block(above: 7pt, breakable: false, sticky: sticky, body))
  }
}

#let picture(name, width, height, alt) = image(
  bytes(read(name).slice(2)), format: "svg", width: width * 1pt, height: height * 1pt, alt: alt,
)

#let centred-picture(sticky: false, ..parts) = align(
  center, block(above: 7pt, breakable: false, sticky: sticky, picture(..parts)),
)

// Tables and forms

#let table-cell(cell) = if type(cell) == str and cell.len() > 28 {
  par(hanging-indent: 14pt, cell)
} else { words(cell) }

// `lengths` counts the characters of each column's longest cell.
#let table-block(header, cells, columns, lengths) = {
  let body = table(
    columns: columns.map(kind => if kind == "w" { 1fr } else { auto }),
    align: columns.map(kind => if kind == "r" { right + horizon } else { left + horizon }),
    inset: (x: 0.7em, y: 0.35em),
    stroke: none,
    table.header(
      table.hline(stroke: 0.8pt),
      ..header.map(title => text(weight: "bold", words(title))),
      table.hline(stroke: 0.4pt),
    ),
    ..cells.map(table-cell),
    table.hline(stroke: 0.8pt),
  )
  let wide = (lengths.sum() + 3 * lengths.len()) * character-width > 0.75 * text-width
  // Type that is smaller, unlike a table that is scaled, still runs on to the next page.
  let fitted = context text(calc.min(1, 0.99 * text-width / measure(body).width) * 1em, body)
  let lines = cells.len() / columns.len() * calc.ceil(calc.max(..lengths) / 40)
  block(breakable: lines > 12, if wide and "w" not in columns { fitted } else { body })
}

// Drawings beside blocks

#let side-block((kind, ..parts), room) = {
  set text(9.5pt)
  set par(spacing: 8.5pt)
  if kind == "paragraph" { paragraph(..parts) }
  else if kind == "table" { table-block(..parts) }
  else { derivation(..parts, room: room) }
}

// A table of answers, with a figure of them at its right if that can still be read, or else below.
#let captioned(drawn, answers, caption) = {
  let lengths = answers.last()
  let room = text-width - (lengths.sum() + 4 * lengths.len()) * 1.15 * character-width - 12pt
  let figure(size) = align(center, {
    block(below: 5pt, drawing(drawn, size: size))
    text(8.5pt, words(caption))
  })
  let size = calc.min(reduced, room / (drawn.width * 1pt))
  if size >= 0.9 * reduced and answers.at(2).len() <= 30 * lengths.len() {
    let cells = (side-block(answers, text-width), figure(size))
    let columns = (text-width - room, room)
    return block(breakable: false, above: 4pt, grid(columns: columns, align: horizon, ..cells))
  }
  block(sticky: true, side-block(answers, text-width))
  block(width: 100%, breakable: false, figure(reduced))
}

// A step: its diagrams at the left if there is room, or else above.
// `lengths` counts the characters of each paragraph.
#let beside(drawings, blocks, lengths, caption) = {
  if caption != "" { return captioned(..drawings, ..blocks, caption) }
  let widths = blocks.filter(one => one.first() == "derivation").map(array.last).flatten()
  let lengths = for (one, length) in blocks.zip(lengths) {
    if one.first() == "paragraph" { (length,) } else { one.last() }
  }
  let height(room) = 16pt * lengths.map(n => calc.ceil(n * character-width / (room - 84pt))).sum()
  let column = calc.max(110, drawings.map(drawn => drawn.width * reduced + 6).sum(default: 0)) * 1pt
  let room = text-width - column - 8pt
  let enough = calc.clamp(calc.max(..widths, 0) * 4.4 + 70, 210, 245) * 1pt
  if drawings != () and room >= enough and height(room) <= 1.3 * tallest-kept-whole {
    let drawn = drawings.map(drawn => align(horizon, drawing(drawn, size: reduced)))
    return block(breakable: false, above: 7pt, stack(
      dir: ltr,
      spacing: 8pt,
      align(horizon, block(width: column, align(center, stack(dir: ltr, spacing: 6pt, ..drawn)))),
      align(horizon, block(width: room, blocks.map(one => side-block(one, room)).join())),
    ))
  }
  figures(drawings, true, sticky: true)
  let short = height(text-width) <= 64pt // four lines are not worth parting
  for (index, one) in blocks.enumerate() {
    // A sentence stays with the equations after it, and a diagram with its first equation.
    let leads = one.first() == "paragraph" or (index < 2 and one.at(3) == "list")
    let sticky = index + 1 < blocks.len() and (leads or short)
    block(width: 100%, spacing: 8pt, sticky: sticky, side-block(one, text-width))
  }
}

#let fields(entries) = block(above: 14pt, below: 12pt, grid(
  columns: range(entries.len()).map(index => (2.2fr, 1.5fr).at(index, default: 1fr)),
  column-gutter: 14pt,
  align: left + bottom,
  ..entries.map(((label, value)) => {
    let line = box(height: 14pt) + text(12pt, words(value))
    block(width: 100%, stroke: (bottom: 0.5pt), inset: (bottom: 4pt), below: 3pt, line)
    text(8pt, grey, words(label))
  }),
))

#let answer-box((space, label, prompt, unit, ..options)) = {
  let tick = box(width: 8pt, height: 8pt, baseline: 0.5pt, stroke: 0.6pt) + h(3.3pt)
  let gap = h(if space == "none" { 14pt } else { 6.6pt }, weak: true)
  let options = options.map(option => box(tick + words(option))).join(gap)
  let label = least(22pt, left, text(weight: "bold", words(label)) + h(3pt))
  if space == "none" {
    set par(leading: 10pt)
    grid(columns: (auto, 1fr), column-gutter: 10pt, inset: (y: 6pt), label + words(prompt), options)
  } else {
    label + least(46pt, right, words(prompt)) + h(3pt)
    box(width: 1fr, height: 22pt, baseline: 8pt, stroke: 0.6pt)
    let room = if options == none { 32pt } else { 26pt }
    if space == "number" { h(4pt) + least(room, left, words(unit) + h(2pt)) }
    options
  }
}

// Two boxes for numbers share a row.
#let answers(boxes) = {
  let rows = ()
  for one in boxes {
    let spaces = (..rows.last(default: ()), one).map(array.first)
    if spaces != ("number", "number") { rows.push(()) }
    rows.last().push(one)
  }
  block(above: 10pt, breakable: rows.len() > 8, for row in rows {
    let width = if row.first().first() == "number" { 50% - 13pt } else { 100% }
    let row = row.map(one => block(width: width, answer-box(one)))
    block(spacing: 5pt, breakable: false, stack(dir: ltr, spacing: 26pt, ..row))
  })
}

#let work(label, height, stretches) = block(
  width: 100%,
  height: height * if stretches { 1fr } else { 1pt },
  above: 12pt,
  stroke: faint,
  inset: 5pt,
  text(8pt, grey, words(label)),
)

#let letterhead(course, date, logo) = block(
  width: 100%, below: 16pt, stroke: (bottom: if logo != none { 0.8pt }), {
    let (course, date) = (text(11pt, weight: "bold", words(course)), words(date))
    let cells = if logo == none { (course, date) } else {
      (picture(..logo), par(course) + par(date))
    }
    set par(spacing: 7pt)
    grid(
      columns: if logo == none { (3fr, 2fr) } else { (auto, 1fr) },
      column-gutter: 16pt,
      inset: (bottom: if logo == none { 0pt } else { 6pt }),
      align: (left + horizon, right + horizon),
      ..cells,
    )
  },
)

#let marks-table((head, ..rows)) = align(center, block(above: 22pt, breakable: false, table(
  columns: (auto, ..head.slice(1).map(_ => calc.min(56pt, 410pt / (head.len() - 1)))),
  rows: (..rows.map(_ => 19pt), 32pt),
  align: (x, _) => horizon + if x == 0 { left } else { center },
  inset: (x, _) => if x == 0 { (x: 7pt) } else { 0pt },
  stroke: 0.6pt,
  table.header(..head.map(cell => text(weight: "bold", words(cell)))),
  ..rows.map(row => row.map(words)).join(),
)))

// A statement stays with its figure, and a figure with its answer boxes.
#let show-block((kind, ..parts), (next, ..)) = {
  let sticky = next in ("beside", "figures", "picture", "answers")
  if kind == "paragraph" and sticky { return block(width: 100%, sticky: true, paragraph(..parts)) }
  (
    heading: heading-block,
    paragraph: paragraph,
    figures: figures.with(sticky: next == "answers"),
    picture: centred-picture.with(sticky: next == "answers"),
    derivation: derivation,
    beside: beside,
    table: table-block,
    fields: fields,
    answers: answers,
    work: work,
    letterhead: letterhead,
    marks: marks-table,
    "break": () => pagebreak(weak: true),
  ).at(kind)(..parts)
}

#let show-blocks(blocks) = for (this, next, after) in (blocks + (("end",),) * 2).windows(3) {
  // An instructor's text and the derived request are one statement.
  if (this, next, after).map(array.first) == ("paragraph", "paragraph", "figures") { next = after }
  if this.first() == "fixed" { fixed-page(words, show-blocks, work, ..this.slice(1)) }
  else { show-block(this, next) }
}

// The page. Typst marks its header and footer as artifacts, which a screen reader skips.

#let running-head((first, ..rest)) = text(9pt, {
  let rest = rest.map(entry => h(24pt) + box(words(entry))).join()
  let line = grid(columns: (1fr, auto), align: left, words(first), rest)
  block(stroke: (bottom: 0.4pt), inset: (bottom: 4pt), line)
})

#let running-foot(title, numbering) = text(8.5pt, {
  box(words(title)) + h(1fr)
  let number(page, pages) = numbering.replace("{page}", str(page)).replace("{pages}", str(pages))
  context box(number(here().page(), counter(page).final().first()))
})

// Read last: Typst reuses a function's results in later documents unless it refers to this.
#let data = json(bytes(read("data").slice(2)))

#set document(title: data.title, date: none)
// With ligatures, --- would print as a dash.
#set text(font: data.fonts, size: 10pt, lang: data.language, dir: ltr, ligatures: false)
#set par(spacing: 10.5pt, leading: 5.5pt)
#show math.equation: set text(font: (data.fonts.last(), ..data.fonts), weight: "regular")
#set page(
  paper: if data.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: 50% - text-width / 2, top: if data.header == () { 18mm } else { 22mm }, bottom: 18mm),
  header: if data.header != () { running-head(data.header) },
  footer: running-foot(data.footer, data.numbering),
)

#show-blocks(data.blocks)
