"""The things in a figure: members, bodies, supports, pulleys and cables."""
