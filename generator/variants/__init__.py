"""Giving each student problems that are as hard as the others' and unlike them."""
