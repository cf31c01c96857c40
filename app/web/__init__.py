"""The students' site: its routes, its guards and its server.

Only `exams/` reads an exam, and nothing here opens a file that a request names.
"""
