"""From the files that arrived to one script a student, with every row accounted for."""
