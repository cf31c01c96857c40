"""The output folder of a scan: what was read, what a person decided, and the files made of both."""

from .answers import RepeatedPage, ScannedAnswer, ScannedFilling
from .store import ScanStore

__all__ = ["RepeatedPage", "ScanStore", "ScannedAnswer", "ScannedFilling"]
