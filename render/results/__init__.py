"""What a marked class gives back: the instructor's `report` and each student's `feedback`."""
