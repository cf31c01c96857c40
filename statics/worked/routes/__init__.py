"""Finding a short order of free bodies, and the equations that each must give."""
