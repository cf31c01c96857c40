"""Exams on the students' site. A personal link is the only way to one, and no cookie is used."""
