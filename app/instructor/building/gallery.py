"""The built-in families, each with a picture of one of its problems."""

from dataclasses import replace
from functools import cache

from flask import Blueprint, Response, abort

from ....generator.variants.sampling import Sample, draw_sample
from ....problem_bank.catalogue import built_in, family_files
from ....problem_bank.family import Family
from ....render.drawing.svg import to_svg
from ....render.figures.problem import problem_figure

gallery = Blueprint("gallery", __name__)

_FIRST = "bridges", "roofs", "cantilevers", "other_trusses"  # as a course takes them


def families_by_group() -> dict[str, list[Family]]:
    groups: dict[str, list[Family]] = {name: [] for name in _FIRST}
    for name, file in family_files().items():
        groups.setdefault(file.parent.name, []).append(built_in(name))
    return {name.replace("_", " ").capitalize(): families for name, families in groups.items()}


@gallery.get("/gallery/<family>.svg")
def picture(family: str) -> Response:
    if family not in family_files():
        abort(404)
    return Response(_picture(family), mimetype="image/svg+xml")


@cache
def _picture(family: str) -> str:
    drawing = problem_figure(draw_sample(built_in(family), Sample(1)).structure)
    return to_svg(replace(drawing, hotspots=()))
