// Every character that a plate may use, so that Typst embeds the fonts for them.
#set text(font: sys.inputs.fonts.split(","), ligatures: false, kerning: false)
#set document(date: none)
#let letters = sys.inputs.letters.clusters().join(" ")

#letters #sys.inputs.signs

#text(style: "italic", letters)

#text(weight: "bold", letters + " −·")
