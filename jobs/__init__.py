"""Whole jobs as functions. They neither print nor know of flags."""

__all__: list[str] = []
