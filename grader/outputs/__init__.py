"""The tables that marking writes: marks, items, review, changes, a workbook and gradebooks."""
