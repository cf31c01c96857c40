"""Deriving every length, angle and vector of a worked solution from what its figure gives."""
