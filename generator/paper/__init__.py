"""How an exam is put on paper: its front page, its working space, and its pages."""
