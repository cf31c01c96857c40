"""The bare outline of a structure that is too large to letter, and notes under a figure."""

from collections.abc import Collection, Iterable

from ...drawing.canvas import Canvas, Layer
from ...drawing.geometry import bounds
from ...drawing.lettering import Label, upright
from ...drawing.model import Path, Style
from ..scene.scene import Scene, View, scale_to_fit, view_of
from ..styles import EDGE

MOST_JOINTS = 80


def draw_outline(scene: Scene, joints: Collection[str]) -> View:
    view = view_of(scene, joints, scale_to_fit((scene.points[j] for j in joints), 420.0, 220.0))
    at = view.at
    if lines := [(at[a], at[b]) for a, b in scene.edges if a in at and b in at]:
        view.canvas.add(Layer.MIDDLE, Path(Style(EDGE, 0.4), lines))
    view.canvas.reserve_line(bounds(at.values()), 0.5)
    write_notes(
        view.canvas, [upright(f"{len(at):,} joints: too many to letter and dimension", 8.5)]
    )
    return view


def write_notes(canvas: Canvas, notes: Iterable[Label]) -> None:
    for note in notes:
        low, high = canvas.bounds()
        canvas.write(note, complex((low + high).real / 2, low.imag - 4 - note.ascent / 2))
