"""What every folder needs to read and write people's text. Nothing here imports sympy."""
