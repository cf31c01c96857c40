"""What each practising student has done, and what they should try next."""
