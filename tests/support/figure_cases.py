"""Structures that show what the published cases do not, and a way to read a drawing's labels."""

from kingpost.statics.reading.structure_file import from_data

BRACKET = {
    "joints": {"A": [0, 0], "B": [4, 0], "C": [4, 3]},
    "members": ["AB", "BC", "AC"],
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"at": "C", "force": [6, 0]}],
}
BEAM = {
    "joints": {"A": [0, 0], "B": [4, 0], "C": [6, 0]},
    "bodies": {"ABC": ["A", "B", "C"]},
    "supports": {"A": "pin", "B": "roller"},
}
SPREAD = {"on": "ABC", "from": "A", "to": "C"}

UNUSUAL = {
    "pulley": BEAM
    | {
        "joints": {"A": [0, 0], "B": [4, 0], "C": [6, 0], "D": [0, 2]},
        "supports": {"A": "fixed", "D": "pin"},
        "pulleys": {"C": 0.4},
        "cables": [{"path": ["D", "C"], "mass": 50}],
    },
    "tied cable": BEAM
    | {
        "joints": {"A": [0, 0], "B": [4, 0], "C": [6, 0], "D": [5, 3]},
        "supports": {"A": "pin", "D": "pin"},
        "pulleys": {"D": 0.3},
        "cables": [{"path": ["B", "D", "C"]}],
        "loads": [{"on": "ABC", "couple": -12}],
    },
    "slot": {
        "unknowns": ["M"],
        "joints": {"O": [0, 0], "P": [3, 4], "A": [-3, 0], "B": [6, 6]},
        "bodies": {"crank": ["O", "P"], "arm": ["A", "P", "B"]},
        "supports": {"O": "pin", "A": "pin"},
        "slots": [{"pin": "P", "on": "arm", "angle": 20}],
        "loads": [{"on": "crank", "couple": "M"}, {"at": "B", "size": 2, "angle": -70}],
    },
    "symbolic beam": BEAM
    | {
        "symbols": ["w", "L"],
        "joints": {"A": [0, 0], "B": ["L", 0], "C": ["3*L/2", 0]},
        "supports": {"A": "pin", "B": {"type": "roller", "angle": 60}},
        "loads": [SPREAD | {"distributed": [[0, "-w"], [0, "-2*w"]]}],
    },
    "symbolic angle": {
        "symbols": ["L", "theta", "P"],
        "joints": {"A": [0, 0], "B": ["L*cos(theta)", "L*sin(theta)"], "C": ["2*L*cos(theta)", 0]},
        "members": ["AB", "BC"],
        "supports": {"A": "pin", "C": "pin"},
        "loads": [{"at": "B", "size": "P", "angle": "-theta"}],
    },
    "thirds and surds": BRACKET
    | {
        "joints": {"A": [0, 0], "B": ["10/3", 0], "C": ["1 + sqrt(2)", "sqrt(7)"]},
        "supports": {"A": "pin", "B": {"type": "cable", "slope": [3, 4]}},
        "loads": [{"at": "C", "force": [3, "-7/3"]}, {"at": "B", "mass": 75}],
    },
    "sliding clamp": BEAM
    | {
        "supports": {"A": {"restrains": ["x", "m"]}, "C": {"restrains": ["y"]}},
        "loads": [SPREAD | {"distributed": [2, -3]}],
    },
    "pipe in space": {
        "joints": {"A": [0, 0, 0], "B": [0, 3, 0], "C": [2, 3, 0], "D": [2, 3, 2]},
        "bodies": {"pipe": ["A", "B", "C", "D"]},
        "supports": {"A": "fixed"},
        "loads": [
            {"at": "D", "force": [0, -5, 0]},
            {"on": "pipe", "couple": [0, 0, 4], "at": "C"},
            {"at": "B", "size": 9, "slope": [1, 2, -2]},
        ],
    },
}


def built(data, **changes):
    return from_data(data | changes, "test.toml")


def labels(drawing):
    return [caption.label.plain for caption in drawing.captions]
