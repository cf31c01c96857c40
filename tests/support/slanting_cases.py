"""Structures with slanting parts, each with the numbers that its author began with."""


def turned(along, across, degrees):
    return [
        f"{along}*cos({degrees}) - ({across})*sin({degrees})",
        f"{along}*sin({degrees}) + ({across})*cos({degrees})",
    ]


HELD = {"supports": {"A": "pin", "D": "roller"}}
SLANTING = {
    "jaws along a slanting line": (
        {
            "joints": {"A": [0, 0], "B": turned(-5, 2, 35), "C": turned(-5, -2, 35)}
            | {"D": [15, 3], "E": [15, -3]},
            "members": ["BC"],
            "bodies": {"BAE": list("BAE"), "CAD": list("CAD")},
        },
        ["15 m", "2 m", "3 m", "3 m", "4 m", "5 m", "55°"],
    ),
    "a ladder": (
        HELD
        | {"joints": {j: turned(s, 0, 65) for j, s in zip("ABD", (0, 1.5, 5), strict=True)}}
        | {"bodies": {"ABD": list("ABD")}},
        ["1.5 m", "3.5 m", "65°"],
    ),
    "a cranked lever": (
        HELD
        | {
            "joints": {
                "D": turned(-1, 0, 20),
                "A": [0, 0],
                "B": turned(2, 0, 20),
                "C": turned(2, 1.2, 20),
            }
        }
        | {"bodies": {"DABC": list("DABC")}},
        ["1 m", "1.2 m", "2 m", "20°"],
    ),
    "a point beside a centre line": (
        HELD
        | {"joints": {"D": [-12, 0], "A": [0, 0], "B": turned(25, 4, 35)}}
        | {"bodies": {"DAB": list("DAB")}},
        ["12 m", "25 m", "35°", "4 m"],
    ),
    "a plate in polar coordinates": (
        HELD
        | {"joints": {"A": [0, 0], "B": turned(3, 0, 25), "C": turned(2, 0, 70), "D": [3.5, 0]}}
        | {"bodies": {"plate": list("ABCD")}, "drawing": {"plates": ["plate"]}},
        ["2 m", "25°", "3 m", "3.5 m", "70°"],
    ),
    "a guy at a slope": (
        {
            "joints": {"A": [0, 0], "B": turned(9, 0, 55), "C": [0, "9*sin(55) + 3*cos(55)"]},
            "members": ["AB"],
            "ties": ["BC"],
            "supports": {"A": "pin", "C": "pin"},
        },
        ["1", "3", "55°", "9 m"],
    ),
}
