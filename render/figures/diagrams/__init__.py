"""The free-body diagrams of a worked solution, piece by piece."""
