// One drawing on a page of its own size, to be rendered as PNG.
#set page(width: auto, height: auto, margin: 0pt, fill: white)
#image(bytes(json(bytes(read("data").slice(2)))), format: "svg")
