"""Pages for the instructor and the markers, served to their own machine alone."""
