"""One model of a line drawing, its lettering and layout, and its SVG and TikZ back ends."""
