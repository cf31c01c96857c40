"""From the picture of some boxes to what may be written in them. Nothing here sees a key."""
