"""The practice site: its routes, its guards and its server.

Nothing here reads an exam or opens a file that a request names.
"""
