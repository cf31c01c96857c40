"""Worked solutions: which free bodies to draw, in what order, and the equations of each."""
