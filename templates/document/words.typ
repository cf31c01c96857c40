// One line of text on a page of its own size, whose bottom edge is the baseline.
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: sys.inputs.fonts.split(","), size: 100pt, bottom-edge: "baseline")
#sys.inputs.text
