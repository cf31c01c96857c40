"""A mechanism or a redundant, in a sentence."""

from collections.abc import Sequence

from ...common.translation import N_, listed, ngettext, tr
from ..names import split_name
from ..structure import Structure
from .mechanisms import Mechanism
from .redundants import Redundant

# For the whole structure, and for a part of it.
_UNHELD = (
    N_("It has no supports, so it is free to move as a whole."),
    N_("Nothing holds the part {part}."),
)
_PIVOTS = (
    N_("The whole structure is held only at {point}, so it can turn about that point."),
    N_("The part {part} is held only at {point}, so it can turn about that point."),
)
_SLIDES = (
    N_("The whole structure can slide sideways, because {forces} are parallel."),
    N_("The part {part} can slide sideways, because {forces} are parallel."),
)
_TURNS = (
    N_("The whole structure can turn about {point}, because {forces} all act through that point."),
    N_("The part {part} can turn about {point}, because {forces} all act through that point."),
)
_SLIDES_FREELY = (
    N_("The whole structure can slide in a direction in which nothing holds it."),
    N_("The part {part} can slide in a direction in which nothing holds it."),
)
_TURNS_IN_SPACE = (
    N_("The whole structure can turn about a line, because nothing resists a moment about it."),
    N_("The part {part} can turn about a line, because nothing resists a moment about it."),
)
_OF_A_PART = {"unheld": _UNHELD, "pivots": _PIVOTS, "slides": _SLIDES, "turns": _TURNS}
_JOINT = {
    2: N_("Joint {joint} is held only along one line, so it can move across that line."),
    3: N_("Joint {joint} is held only within one plane, so it can move out of that plane."),
}


def centre_name(structure: Structure, mechanism: Mechanism) -> str:
    """Return the joint that a part turns about, or else a letter that no joint has."""
    spare = (name for name in ("O", "I", "O′") if name not in structure.joints)
    return mechanism.about[0] if mechanism.about else next(spare, "O″")


def joined_names(joints: Sequence[str]) -> str:
    return ("" if all(len(joint) == 1 for joint in joints) else "-").join(joints)


def mechanism_sentences(structure: Structure, mechanism: Mechanism) -> list[str]:
    joints, count = listed(mechanism.joints), len(mechanism.joints)
    match mechanism.cause:
        case "joint":
            return [tr(_JOINT[structure.dimension], joint=joints)]
        case "spins":
            text = N_("Body {body} can spin about the line through its joints.")
            return [tr(text, body=mechanism.bodies[0])]
        case "panel":
            text = N_("Panel {panel} has no diagonal, so it can change its shape.")
            return [tr(text, panel=joined_names(mechanism.joints))]
        case "in line":
            text = N_("The hinges {joints} lie in one line, so {joint} can move across that line.")
            return [tr(text, joints=joints, joint=mechanism.joints[1])]
        case "folds":
            return [
                ngettext(
                    "It can fold at the hinge {joints}, where its parts are free to turn.",
                    "It can fold at the hinges {joints}, where its parts are free to turn.",
                    count,
                    joints=joints,
                )
            ]
        case "other":
            text = N_("Nothing keeps {joints} at their distance from each other.")
            missing = [tr(text, joints=listed(mechanism.about))] if mechanism.about else []
            return [*missing, moving_sentence(mechanism.joints)]
    return _part_sentences(structure, mechanism)


def moving_sentence(joints: Sequence[str]) -> str:
    if not joints:
        return tr("A body can spin with every joint staying in place.")
    return ngettext(
        "Joint {joints} can move.", "Joints {joints} can move.", len(joints), joints=listed(joints)
    )


def _part_sentences(structure: Structure, mechanism: Mechanism) -> list[str]:
    in_space = structure.dimension == 3
    texts = _OF_A_PART[mechanism.cause]
    supports = [support for support in structure.supports if support.joint in mechanism.supports]
    along_lines = len(supports) + len(mechanism.links) > 1 and not any(
        motion.startswith("m") for support in supports for motion in support.restrains
    )
    if texts is _SLIDES and (in_space or not along_lines):
        texts = _SLIDES_FREELY
    elif texts is _TURNS and in_space:
        texts = _TURNS_IN_SPACE
    alone = [b.name for b in structure.bodies if {*b.joints} == {*mechanism.joints}]
    sentences = [
        tr(
            texts[not mechanism.whole],
            part=alone[0] if alone else joined_names(mechanism.joints),
            point=centre_name(structure, mechanism),
            forces=_forces(mechanism),
        )
    ]
    if texts is _TURNS_IN_SPACE and len(mechanism.about) > 1:
        sentences.append(tr("That line runs through {joints}.", joints=listed(mechanism.about)))
    return sentences


def _forces(mechanism: Mechanism) -> str:
    supports, links, labels = mechanism.supports, mechanism.links, []
    if supports:
        labels.append(tr("the reactions at {joints}", joints=listed(supports)))
    if links:
        labels.append(
            ngettext(
                "the force in {names}", "the forces in {names}", len(links), names=listed(links)
            )
        )
    return listed(labels)


def redundant_sentence(structure: Structure, redundant: Redundant) -> str:
    joint, component, _ = split_name(redundant.name)
    if redundant.panel:
        return tr(
            "Panel {panel} has two diagonals where one would do, so {name} is redundant.",
            panel=joined_names(redundant.panel),
            name=redundant.name,
        )
    if redundant.kind == "member":
        return tr("Member {name} is redundant: the others already do its work.", name=joint)
    if redundant.kind == "unknown":
        return tr("The force {name} is redundant.", name=joint)
    if component == "m":
        return tr("The reaction moment at {joint} is redundant.", joint=joint)
    if component == "n":
        return tr("The slot at {joint} is redundant.", joint=joint)
    if redundant.kind == "moment":
        text = N_("The {axis} component of the reaction moment at {joint} is redundant.")
    elif redundant.kind == "pin":
        text = N_("The {axis} component of the force at the pin {joint} is redundant.")
    elif any(support.direction for support in structure.supports if support.joint == joint):
        text = N_("The support at {joint} is redundant.")
    else:
        text = N_("The {axis} component of the reaction at {joint} is redundant.")
    return tr(text, joint=joint, axis=component[-1])
