"""What instructors add themselves: their words, their own questions, and multiple choice."""
