"""Turning one structure into one problem: what to ask, whether it is well posed, and its key."""
