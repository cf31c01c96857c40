// A page of a sheet that can be scanned. Every place comes with the data, in points from the top
// left, and what is too large for its place shrinks: nothing here may move a box or run on.

#let placed((x, y, ..), body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)

#let scaled(factor, body) = if factor < 1 { scale(factor * 100%, reflow: true, body) } else { body }

#let fixed-line(words, at, content, side, size) = {
  let (width, height) = (at.at(2) * 1pt, at.at(3) * 1pt)
  let body = text(size * 1pt, words(content))
  let side = (left: left, center: center, right: right).at(side)
  // Measuring is slow, and no letter is much wider than its size.
  let fitted = if type(content) == str and content.len() * size * 1pt <= width { body } else {
    context {
      let natural = measure(body).width + 0.1pt
      if natural <= width { body } else { scaled(width / natural, box(width: natural, body)) }
    }
  }
  placed(at, block(width: width, height: height, align(side + horizon, fitted)))
}

#let region(show-blocks, work, at, blocks, label) = placed(at, context {
  let (width, height) = (at.at(2) * 1pt, at.at(3) * 1pt)
  let body = block(width: width, show-blocks(blocks))
  let used = if blocks == () { 0pt } else { measure(body).height }
  block(width: width, height: height, {
    if blocks != () { scaled(height / used, body) }
    if label != "" and height - used > 40pt { work(label, 1, true) }
  })
})

// `marks` is a picture of the page's boxes and corner codes.
#let fixed-page(words, show-blocks, work, content, margins, marks) = page(
  margin: 0pt,
  header: none,
  footer: none,
  background: {
    place(image(bytes(marks), format: "svg", width: 100%, height: 100%, fit: "stretch"))
    for line in margins { fixed-line(words, ..line) }
  },
  for (kind, ..parts) in content {
    if kind == "region" { region(show-blocks, work, ..parts) } else { fixed-line(words, ..parts) }
  },
)
