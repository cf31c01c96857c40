"""The look of every figure. Each contrast is also one of light and dark, to survive a photocopy."""

from ..drawing.model import BLACK, WHITE, Style

EDGE = "#1f2a33"
STEEL = "#d3dfe9"
LOAD = "#a3160f"
UNKNOWN = "#123f8c"
# Neighbouring bodies take turns, so that each can be followed where they cross.
BODY_FILLS = ("#d3dfe9", "#eadfc6", "#d9e6d2", "#e6e6e6")
SHADES = {"light": "#ececec", "medium": "#c4c9cd", "dark": "#6a7681"}

MOST_JOINTS = 80  # a larger structure is drawn as a bare outline
NAME_SIZE = 10.0
MEMBER_HALF_WIDTH = 2.1
BAR_HALF_WIDTH = 4.4
PIN_RADIUS = 2.9

MEMBER = Style(EDGE, 0.6, STEEL)
CABLE = Style(EDGE, 1.1)
PIN = Style(EDGE, 0.75, WHITE)
DOT = Style("", 0, EDGE)
FITTING = Style(EDGE, 0.6, SHADES["medium"])
GROUND = Style(EDGE, 0.9)
HATCH = Style(EDGE, 0.4)
THIN = Style(BLACK, 0.4)
# Drafting's centre line, for a thin line among the joints, where a solid one would pass for a tie.
CENTRE_LINE = Style("#4a4a4a", 0.35, dash=(6, 2.4, 0.5, 2.4))
GUIDE = Style("#555555", 0.4, dash=(3, 2))
FAINT = Style("#c3c3c3", 1.2)
CUT = Style(BLACK, 0.7, dash=(6, 2, 0.6, 2))
