"""Families of structures, as data files, and the rules that turn one into a structure file.

The built-in families are in `families/`, in the format that instructors use for their own.
Nothing here solves a structure or imports sympy.
"""

__all__: list[str] = []
