"""Drawings as PNG files, since learning systems strip SVG from a question."""

import json
from dataclasses import dataclass, field
from hashlib import sha256

from markupsafe import Markup

from ..document.fonts import typeset
from ..drawing.model import Drawing
from ..drawing.svg import to_svg

_PIXELS_PER_POINT = 4 / 3  # on a web page
_PPI = 160  # sharp on a dense screen, and still small: a bank holds thousands


@dataclass
class Pictures:
    """Collects the files that one piece of HTML refers to."""

    base: str  # what stands before a file's name in its address
    files: dict[str, bytes] = field(default_factory=dict)

    def __call__(self, drawing: Drawing) -> Markup:
        svg = to_svg(drawing)
        name = f"{sha256(svg.encode()).hexdigest()[:16]}.png"
        if name not in self.files:
            self.files[name] = typeset("lms/figure.typ", json.dumps(svg), format="png", ppi=_PPI)
        image = Markup('<img src="{}{}" alt="{}" width="{}" style="max-width: 100%">')
        alt = "".join(filter(str.isprintable, drawing.description))
        return image.format(self.base, name, alt, round(drawing.width * _PIXELS_PER_POINT))
