"""A page that shows one problem of every built-in family."""

from dataclasses import replace
from itertools import groupby
from pathlib import Path

from ...generator.variants.sampling import Sample, draw_sample
from ...problem_bank.catalogue import built_in, family_files
from ..drawing import model
from ..drawing.svg import to_svg
from .problem import problem_figure

_INTRODUCTION = """# Gallery

One problem from each built-in family, as a sheet shows it. Every student gets other proportions,
loads and numbers. This page and its pictures are made by:

```text
kingpost bank gallery --out docs
```
"""


def write_gallery(folder: Path) -> Path:
    """Write gallery.md in `folder`, with its pictures in gallery/, and return the page's path."""
    (folder / "gallery").mkdir(parents=True, exist_ok=True)
    lines = [_INTRODUCTION]
    files = sorted(family_files().items(), key=lambda item: (item[1].parent.name, item[0]))
    for group, members in groupby(files, key=lambda item: item[1].parent.name):
        lines.append(f"## {group.replace('_', ' ').capitalize()}\n")
        for name, _ in members:
            family = built_in(name)
            drawing = problem_figure(draw_sample(family, Sample(1)).structure)
            picture = to_svg(_on_white(replace(drawing, hotspots=())))
            (folder / "gallery" / f"{name}.svg").write_bytes(f"{picture}\n".encode())
            lines.append(f"### `{name}`\n\n{family.description}.\n")
            lines.append(f"![{drawing.title}](gallery/{name}.svg)\n")
    page = folder / "gallery.md"
    page.write_bytes("\n".join(lines).encode())
    return page


def _on_white(drawing: model.Drawing) -> model.Drawing:
    """Return the drawing on a white background, since a reader's page may be dark."""
    steps = 0, drawing.width, complex(drawing.width, -drawing.height), -1j * drawing.height
    corners = [drawing.corner + step for step in steps]
    paper = model.Path(model.Style("", 0, model.WHITE), [corners], closed=True)
    return replace(drawing, shapes=(paper, *drawing.shapes))
