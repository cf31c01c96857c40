"""What a figure is to show, worked out in floats before anything is drawn."""
