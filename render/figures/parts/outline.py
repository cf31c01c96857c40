"""The bare outline of a structure that is too large to letter."""

from collections.abc import Collection

from ...drawing.canvas import NOTE_SIZE, Layer
from ...drawing.geometry import bounds
from ...drawing.lettering import upright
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
    view.canvas.notes.append(upright(f"{len(at):,} joints: too many to letter", NOTE_SIZE))
    return view
