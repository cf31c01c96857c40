"""Reading what a student typed: `quantities` for numbers, `selections` for lists and choices."""
