"""What a marker has decided, as it is kept in the exam's folder, and how marking applies it."""
