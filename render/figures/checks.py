"""Whether a structure's figures are fit to print."""

from ...statics.structure import Structure
from ...statics.worked.steps import Working
from .checking.geometry import geometry_faults
from .checking.loads import load_faults
from .checking.overlaps import overlaps
from .free_body import step_figures
from .problem import MAX_HEIGHT, MAX_WIDTH, lay_out
from .styles import MOST_JOINTS


def figure_faults(structure: Structure, working: Working | None = None) -> list[str]:
    """Return what is wrong with the problem's figure, and with the diagrams of `working`.

    No label may touch anything or leave the page, every printed number must be exact, and those
    numbers alone must fix the joints and the loads.
    """
    if len(structure.joints) > MOST_JOINTS:
        return [f"figure: a structure of more than {MOST_JOINTS} joints is too large to letter"]
    figure = lay_out(structure)
    width, height = figure.drawing.width, figure.drawing.height
    found = overlaps(figure.drawing) + geometry_faults(figure) + load_faults(figure)
    if width > MAX_WIDTH or height > MAX_HEIGHT:
        found.append(f"at {width} by {height} points it is too large for the page")
    faults = [f"figure: {fault}" for fault in found]
    for number, drawings in enumerate(step_figures(structure, working) if working else (), 1):
        faults += [f"diagram of step {number}: {f}" for each in drawings for f in overlaps(each)]
    return faults
