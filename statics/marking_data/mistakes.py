"""The mistakes that marking can name. Stored exams hold these keys, so none may be renamed."""

# Each completes "consistent with ...".
MISTAKES = {
    "sense_reversed": "the sense reversed",
    "sine_cosine_swapped": "sine and cosine swapped",
    "component_for_force": "a component given for the force",
    "mass_for_weight": "mass taken for weight",
    "factor_of_1000": "a factor of 1000 in the units",
    "load_left_out": "a load left out",
    "reactions_swapped": "the reactions swapped",
    "radians": "a calculator in radians",
    "early_rounding": "rounding too early",
}
