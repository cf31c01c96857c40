"""Changes to a drawn structure that some kinds of question need."""

import math
from fractions import Fraction
from typing import Any

from ...problem_bank.dice import Dice
from ...problem_bank.formulas import calculate
from ...problem_bank.parameters import Rejected
from ...statics.structure import PointLoad, Structure
from .measures import plain, to_figures
from .topology import Pair, braced_panels

_MULTIPLES = (1, 1.5, 2, 2.5, 3, 4, 5)


def in_terms_of_p(data: dict[str, Any], structure: Structure) -> dict[str, Any]:
    """Return `data` with its smallest load as P, and each other one as a tidy multiple of P."""
    loads = [load for load in structure.loads if isinstance(load, PointLoad)]
    if len(loads) < len(structure.loads) or structure.cables or structure.unknowns:
        raise Rejected("only point loads of known size can be written in terms of P")
    if "P" in structure.joints:
        raise Rejected("a joint is called P, so the load cannot be")
    forces = [[plain(part) for part in load.force] for load in loads]
    sizes = [_size(load, force) for load, force in zip(loads, forces, strict=True)]
    unit = min((abs(size) for parts in sizes for size in parts if size), default=1.0)
    changed = []
    for written, force, parts in zip(data.get("loads", ()), forces, sizes, strict=True):
        load = {key: value for key, value in written.items() if key != "mass"}
        if "angle" in load or "slope" in load:
            load["size"] = _multiple(parts[0] / unit)
        else:
            load["force"] = [_multiple(part / unit) for part in force]
        changed.append(load)
    return data | {"symbols": ["P"], "loads": changed}


def _size(load: PointLoad, force: list[float]) -> list[float]:
    if load.size is None:
        return force
    return [math.hypot(*force) if load.mass is not None else plain(load.size)]


def _multiple(ratio: float) -> int | float | str:
    if not ratio:
        return 0
    nearest = min(_MULTIPLES, key=lambda multiple: abs(multiple - to_figures(abs(ratio), 6)))
    sign = "-" if ratio < 0 else ""
    return sign + calculate(f"{nearest}*P", {"P": "P"}).text


def tidy_limits(scale: float, dice: Dice) -> tuple[Fraction, Fraction]:
    """Return an allowed tension, and a lower compression, that suit loads of size `scale`."""
    step = Fraction(10) ** (int(f"{2 * scale:e}".partition("e")[2]) - 1)
    tension = 20 + dice.below(61)
    return step * tension, step * (tension // 2 + dice.below(tension * 2 // 5))


def with_any_status(data: dict[str, Any], structure: Structure, dice: Dice) -> dict[str, Any]:
    """Return a truss that is about as likely to be unstable or indeterminate as neither.

    Some keep the count m + r = 2j and still fold, so that counting alone will not do.
    """
    panels = braced_panels(structure)
    supports = data.get("supports", {})
    rollers = [joint for joint, support in supports.items() if support == "roller"]
    sound = [data] + [_rebraced(data, old, new) for old, new in panels[:1]]
    extra = [_rebraced(data, None, new) for _, new in panels]
    loose = [_rebraced(data, old, None) for old, _ in panels]
    loose += [
        _rebraced(data, old, new)
        for (old, gap), (kept, new) in zip(panels, reversed(panels), strict=True)
        if len({*old, *gap} & {*kept, *new}) < 3
    ]
    if rollers:
        extra.append(data | {"supports": supports | {rollers[0]: "pin"}})
        loose.append(data | {"supports": dict.fromkeys(supports, "roller")})
    return dice.choice(dice.choice([group for group in (sound, extra, loose) if group]))


def _rebraced(data: dict[str, Any], old: Pair | None, new: Pair | None) -> dict[str, Any]:
    members = [member for member in data.get("members", ()) if tuple(member) != old]
    if new:
        members.append("".join(new) if len("".join(new)) == 2 else list(new))
    return data | {"members": sorted(members, key=list)}
