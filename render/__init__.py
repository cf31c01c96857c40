"""Figures and documents, each described once and written in every format.

`drawing` and `document` hold the two models and their writers. `figures` and `content` fill them
from structures, problems and worked steps. `papers` prints a whole exam.
"""

__all__: list[str] = []
