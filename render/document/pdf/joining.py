"""Several of Typst's PDF files as one, with no page laid out again.

PDF libraries keep a whole file in memory and every sheet's own copy of the same fonts, which for a
large class comes to hundreds of megabytes. This passes each file through and shares what repeats.
It relies on how Typst writes: one cross-reference table, one list of pages, and no links.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

_REFERENCE = re.compile(rb"(\d+) 0 R")
_CATALOG, _TREE = 1, 2  # object numbers in the joined file


@dataclass
class _Output:
    size: int = 0
    offsets: list[int] = field(default_factory=lambda: [0, 0])  # of objects 1, 2, ...
    numbers: dict[bytes, int] = field(default_factory=dict)  # by the digest of the content
    unsent: list[bytes] = field(default_factory=list)

    def write(self, content: bytes) -> None:
        self.unsent.append(content)
        self.size += len(content)

    def put(self, number: int, content: bytes) -> None:
        self.offsets[number - 1] = self.size
        self.write(b"%d 0 obj\n%s\nendobj\n" % (number, content))

    def add(self, content: bytes) -> int:
        self.offsets.append(0)
        self.put(len(self.offsets), content)
        return len(self.offsets)

    def share(self, content: bytes) -> int:
        digest = hashlib.sha256(content).digest()
        if digest not in self.numbers:
            self.numbers[digest] = self.add(content)
        return self.numbers[digest]

    def flush(self) -> bytes:
        content, self.unsent = b"".join(self.unsent), []
        return content


def joined(files: Iterable[bytes]) -> Iterator[bytes]:
    """Yield a file with the pages of `files` in order, and a blank one after each odd number."""
    output, pages = _Output(), list[int]()
    output.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
    for content in files:
        pages += _copy_pages(content, output)
        yield output.flush()
    kids = b" ".join(b"%d 0 R" % page for page in pages)
    output.put(_TREE, b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(pages), kids))
    output.put(_CATALOG, b"<</Type/Catalog/Pages %d 0 R>>" % _TREE)
    start, count = output.size, len(output.offsets) + 1
    output.write(b"xref\n0 %d\n0000000000 65535 f \n" % count)
    output.write(b"".join(b"%010d 00000 n \n" % offset for offset in output.offsets))
    output.write(b"trailer\n<</Size %d/Root %d 0 R>>\n" % (count, _CATALOG))
    output.write(b"startxref\n%d\n%%%%EOF\n" % start)
    yield output.flush()


def _copy_pages(content: bytes, output: _Output) -> list[int]:
    objects = _objects(content)
    tree = next(number for number, body in objects.items() if body.startswith(b"<</Type/Pages"))
    copied = {tree: _TREE}

    def renumbered(number: int) -> bytes:
        head, keyword, data = objects[number].partition(b"\nstream\n")
        return _REFERENCE.sub(reference, head) + keyword + data

    def reference(match: re.Match[bytes]) -> bytes:
        if (number := int(match[1])) not in copied:
            copied[number] = output.share(renumbered(number))
        return b"%d 0 R" % copied[number]

    bodies = [renumbered(int(number)) for number in _REFERENCE.findall(objects[tree])]
    if len(bodies) % 2:
        size = re.findall(rb"/MediaBox\[.*?\]", bodies[0])[0]
        bodies.append(b"<</Type/Page/Parent %d 0 R/Resources<<>>%s>>" % (_TREE, size))
    return [output.add(body) for body in bodies]


def _objects(content: bytes) -> dict[int, bytes]:
    """Cut a file at the offsets in its table, since a stream may hold any bytes at all."""
    table = int(content.rpartition(b"startxref")[2].split()[0])
    starts = sorted(map(int, re.findall(rb"(\d{10}) 00000 n", content[table:])))
    objects = {}
    for start, end in zip(starts, [*starts[1:], table], strict=True):
        number, _, rest = content[start:end].partition(b" 0 obj\n")
        objects[int(number)] = rest.rpartition(b"\nendobj")[0]
    return objects
