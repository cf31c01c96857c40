"""Exact numbers: reading them, telling whether they are zero, and eliminating with them."""
