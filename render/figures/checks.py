"""Whether a structure's figures are fit to print.

The checks read what was drawn, and trust nothing in the layout.
"""

from ...statics.structure import Structure
from ...statics.worked.steps import Working
from ..drawing.overlaps import overlaps
from .free_body import step_figures
from .problem import lay_out, layout_faults
from .read_back import geometry_faults, load_faults
from .styles import MOST_JOINTS


def figure_faults(structure: Structure, working: Working | None = None) -> list[str]:
    """Return what is wrong with the problem's figure, and with the diagrams of `working`.

    No label may touch anything or leave the page, every printed number must be exact, and those
    numbers alone must fix the joints and the loads.
    """
    if len(structure.joints) > MOST_JOINTS:
        return [f"figure: a structure of more than {MOST_JOINTS} joints is too large to letter"]
    figure = lay_out(structure)
    found = overlaps(figure.drawing) + layout_faults(figure)
    found += geometry_faults(figure) + load_faults(figure)
    faults = [f"figure: {fault}" for fault in found]
    for number, drawings in enumerate(step_figures(structure, working) if working else (), 1):
        faults += [f"diagram of step {number}: {f}" for each in drawings for f in overlaps(each)]
    return faults
