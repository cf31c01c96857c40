"""Sheets that can be scanned: where their boxes are, and what their corner codes say."""
