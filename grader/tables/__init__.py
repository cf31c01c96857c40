"""One reader for every kind of table that a roster or a set of answers arrives in."""
