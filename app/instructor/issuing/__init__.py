"""Handing an exam out: its students, what to print, and its links."""
