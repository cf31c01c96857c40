"""The parts that a structure can be cut into, the forces on each, and its equations."""
