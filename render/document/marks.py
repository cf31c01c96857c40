"""What a scanner looks for on a page: the boxes' outlines and the corner codes.

Each code is filled as one shape, so that no seam shows between its rows.
"""

from .model import FixedPage

_GREY, _LINE = 0.25, 0.5  # dark and thick enough to survive a black-and-white scan


def marks_svg(page: FixedPage) -> str:
    outlines = "".join(f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in page.boxes)
    grey = "#" + f"{round(255 * _GREY):02x}" * 3
    shapes = f'<path d="{outlines}" fill="none" stroke="{grey}" stroke-width="{_LINE}"/>'
    for code in page.codes:
        place = f"translate({code.at.x:.2f} {code.at.y:.2f}) scale({code.at.width / code.modules})"
        runs = "".join([f"M{x} {y}h{length}v1h-{length}z" for x, y, length in code.runs])
        shapes += f'<path transform="{place}" d="{runs}"/>'
    width, height = page.size
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{shapes}</svg>'


def marks_pdf(page: FixedPage) -> str:
    """Return PDF's drawing operators, with y downwards. TikZ would take seconds over each sheet."""
    lines = [f"{_GREY} G {_LINE} w 0 g"]
    lines += [f"{x:.2f} {y:.2f} {w:.2f} {h:.2f} re S" for x, y, w, h in page.boxes]
    for code in page.codes:
        scale = f"{code.at.width / code.modules:.4f}"
        runs = " ".join([f"{x} {y} {length} 1 re" for x, y, length in code.runs])
        lines.append(f"q {scale} 0 0 {scale} {code.at.x:.2f} {code.at.y:.2f} cm {runs} f Q")
    return "\n".join(lines)
