"""The command line and the web app: wiring only. `main` runs the `kingpost` command."""

from .cli import main

__all__ = ["main"]
