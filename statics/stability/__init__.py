"""What classification.py explains with: mechanisms, redundants, and the forms of a truss."""
