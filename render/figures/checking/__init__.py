"""Checks on a finished figure. They read what was drawn, and trust nothing in the layout."""
