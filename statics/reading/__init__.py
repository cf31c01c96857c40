"""From a structure file to a `Structure`, with every fault named by its place."""
