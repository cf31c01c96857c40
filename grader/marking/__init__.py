"""From typed answers to marks: `problems` marks one problem, and `classes` a whole class."""
