"""What the documents say: problems, keys and worked solutions, as blocks."""
