"""What is written on a figure: arrows, angles, dimensions and results."""
