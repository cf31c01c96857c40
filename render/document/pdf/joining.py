"""Several PDF files as one, with no page laid out again."""

import hashlib
import io
import re
from collections.abc import Iterable

import pypdfium2

_FILE_ID = re.compile(rb"/ID\s*\[[^]]*\]")


def joined(files: Iterable[bytes]) -> bytes:
    """Return the pages of `files` in order, with a blank one after each odd number."""
    whole = None
    for content in files:
        part = pypdfium2.PdfDocument(content)
        if whole is None:
            whole = part  # a new document would carry today's date
        else:
            whole.import_pages(part)
            part.close()
        if len(whole) % 2:
            whole.new_page(*whole.get_page_size(0)).close()
    assert whole is not None
    buffer = io.BytesIO()
    whole.save(buffer)
    whole.close()
    return _with_steady_id(buffer.getvalue())


def _with_steady_id(content: bytes) -> bytes:
    """PDFium draws the file's id at random. A digest keeps the bytes the same on every run."""
    trailer = content.rindex(b"trailer")
    body = memoryview(content)[:trailer]
    digest = hashlib.sha256(body).hexdigest()[:32].encode()
    return b"".join((body, _FILE_ID.sub(b"/ID[<%s><%s>]" % (digest, digest), content[trailer:])))
