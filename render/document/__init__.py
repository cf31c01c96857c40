"""One document model, and its writers: PDF, LaTeX, HTML and terminal text."""
