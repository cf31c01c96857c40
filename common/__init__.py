"""What every folder needs, with no statics in it. Nothing here imports sympy."""

__all__: list[str] = []
