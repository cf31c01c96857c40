"""PDFium allows one caller at a time, whether it reads scans or draws a preview."""

import threading

pdfium_lock = threading.RLock()
