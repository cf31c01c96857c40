"""Documents as PDF.

Typst makes the pages, and sets all running text in any script. Figures and equations reach it
ready drawn, as plates: a worked solution has thousands of small labels and symbols, which Typst
takes several times longer to place than all the rest of the work on an exam.
"""
