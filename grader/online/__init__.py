"""Answers handed in online: how each box is saved, whose time runs when, and answers.sqlite."""
