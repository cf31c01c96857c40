"""Choices made before drawing: the projection, shapes of bodies, dimensions and their labels."""
