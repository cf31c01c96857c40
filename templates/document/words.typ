// One line of text on a page of its own size, whose bottom edge is the baseline.
#let (words, fonts) = json(bytes(read("data").slice(2)))
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#text(font: fonts, size: 100pt, bottom-edge: "baseline", words)
