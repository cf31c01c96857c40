"""Scanning: from images of filled-in sheets to answers, and the doubts that a person settles.

Nothing here imports sympy. The handwriting is read without the key; only `doubts` has the marker.
"""

__all__: list[str] = []
