"""Several PDF files as one for the printer, with no page laid out again.

PDF libraries hold the whole joined file in memory, which a large class cannot afford. So pypdf
reads one file at a time, and its pages are written out at once. The tags are left behind.
"""

import hashlib
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, NameObject

_CATALOG, _PAGE_TREE = 1, 2  # object numbers in the joined file
_TAGS = ("/StructParent", "/StructParents", "/Tabs")


@dataclass
class _Output:
    size: int = 0
    offsets: list[int] = field(default_factory=lambda: [0, 0])  # of objects 1, 2, ...
    numbers: dict[bytes, int] = field(default_factory=dict)  # by the digest of the content

    def written(self, content: bytes) -> bytes:
        self.size += len(content)
        return content

    def object(self, number: int, content: bytes) -> bytes:
        self.offsets[number - 1 : number] = [self.size]
        return self.written(b"%d 0 obj\n%s\nendobj\n" % (number, content))


def joined(files: Iterable[bytes]) -> Iterator[bytes]:
    """Yield a file with the pages of `files` in order, and a blank one after each odd number."""
    output, pages = _Output(), list[int]()
    yield output.written(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
    for content in files:
        yield _copy_pages(PdfReader(io.BytesIO(content), strict=True), output, pages)
    kids = b" ".join(b"%d 0 R" % page for page in pages)
    yield output.object(_PAGE_TREE, b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(pages), kids))
    yield output.object(_CATALOG, b"<</Type/Catalog/Pages %d 0 R>>" % _PAGE_TREE)
    count = len(output.offsets) + 1
    yield b"xref\n0 %d\n0000000000 65535 f \n" % count
    yield b"".join(b"%010d 00000 n \n" % offset for offset in output.offsets)
    yield b"trailer\n<</Size %d/Root %d 0 R>>\n" % (count, _CATALOG)
    yield b"startxref\n%d\n%%%%EOF\n" % output.size


def _copy_pages(reader: PdfReader, output: _Output, pages: list[int]) -> bytes:
    """Return the objects that the pages need, and add the pages' numbers to `pages`."""
    objects: list[bytes] = []
    copied: dict[int, int] = {}  # an object's new number, by its old one

    def added(item: Any, *, shared: bool) -> int:
        item.write_to_stream(buffer := io.BytesIO())
        digest = hashlib.sha256(buffer.getvalue()).digest()
        if not (shared and digest in output.numbers):  # such as a font that two sheets have alike
            output.numbers[digest] = len(output.offsets) + 1
            objects.append(output.object(output.numbers[digest], buffer.getvalue()))
        return output.numbers[digest]

    def renumbered(item: Any) -> Any:
        if isinstance(item, IndirectObject) and item.pdf is reader:
            if item.idnum not in copied:
                copied[item.idnum] = added(renumbered(item.get_object()), shared=True)
            return IndirectObject(copied[item.idnum], 0, None)
        if isinstance(item, DictionaryObject):
            kept = {key: renumbered(value) for key, value in item.items() if key not in _TAGS}
            item.clear()
            item.update(kept)
        return ArrayObject(map(renumbered, item)) if isinstance(item, ArrayObject) else item

    leaves = [DictionaryObject(page) for page in reader.pages]
    if len(leaves) % 2:
        blank = {NameObject(key): leaves[0][key] for key in ("/Type", "/MediaBox")}
        leaves.append(DictionaryObject({**blank, NameObject("/Resources"): DictionaryObject()}))
    for page in leaves:
        page[NameObject("/Parent")] = IndirectObject(_PAGE_TREE, 0, None)
        pages.append(added(renumbered(page), shared=False))
    return b"".join(objects)
