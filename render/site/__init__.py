"""What a practising student sees: feedback, hints, and the pages of the site."""
