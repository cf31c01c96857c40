"""Working out what each column of a table of answers holds: by its cells, then by its heading."""
