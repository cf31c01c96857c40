"""An exam's marks as they stand, and the decisions by which a marker changes them."""

from .current import CurrentMarks

__all__ = ["CurrentMarks"]
