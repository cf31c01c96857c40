"""Structures as drawings: problem figures, free-body diagrams, and the checks on them."""
