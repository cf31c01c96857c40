"""The Build step: an exam file as forms, with a preview of what they set."""
