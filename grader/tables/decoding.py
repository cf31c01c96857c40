"""From bytes to text, whichever system saved them."""

import codecs
import re
from collections.abc import Callable
from itertools import pairwise

from ...common.errors import InputError, option
from ...common.files.inputs import marked_encoding

# Code pages and their letters beyond ASCII, the commonest first. A class's names come from many
# languages, so these are by region.
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßšž"
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    "cp1254": "âçğıİîöşûü",
    "cp1250": "áâăäąćčçďéěëęíîĺľłńňóôöőŕřśšşßťţúůüűýźżžđ",
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_PAGES = ["cp1251", "cp1256", "cp1253", "cp1255", "gbk", "cp932", "euc_kr", "cp950", "cp874"]
# The same bytes are often sound in all of these, and a few names are too little for statistics.
# What tells them apart is how names start: with one of the commonest surnames. Headings come last.
_FIRST_CHARACTERS = {
    "gbk": "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林高罗郑梁谢宋唐许韩冯邓曹彭曾肖田董潘袁蔡蒋余学姓",
    "cp950": "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高學姓",
    "cp932": "佐鈴高田伊渡山中小加吉松井木林斎清森池橋阿石前藤後近村長岡大学氏",
    "euc_kr": "김이박최정강조윤장임한오서신권황안송류전홍학성",
}
_SAMPLE = 200_000


def decode(
    content: bytes, source: str, encoding: str | None, notify: Callable[[str], None]
) -> tuple[str, str]:
    """Return the text and its encoding. `encoding` settles a file that is not marked as Unicode."""
    if name := marked_encoding(content) or _unmarked_utf16(content):
        return _decode_as(content, name, source), name
    content = content.removeprefix(codecs.BOM_UTF8)
    if re.search(rb"[\x01-\x07\x0e-\x19]", content[:2000]) and b"\0" in content[:2000]:
        raise not_a_table(source)
    text = content.decode("utf-8", "surrogateescape")
    if not re.search("[\udc80-\udcff]", text):
        return text, "utf-8"
    if encoding:
        return _decode_as(content, encoding, source), encoding
    if _mostly_utf8(text):
        notify(f"{source} mixes UTF-8 with another encoding; the stray bytes were read as cp1252.")
        strays = {
            0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
        }
        return text.translate(strays), "utf-8"
    name = _code_page(content)
    text = content.decode(name, "replace")
    example = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
    notify(
        f"{source} is not UTF-8, so it was read as {name}, which gives "
        f"{example[0] if example else ''!r}. If that is wrong, name its code page with "
        f"{option('encoding')}."
    )
    return text, name


def not_a_table(source: str) -> InputError:
    return InputError(f"{source} is not a table. Give a CSV, TSV, xlsx, xls or ods file.")


def _decode_as(content: bytes, encoding: str, source: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(
            f"{option('encoding')}: there is no encoding {encoding!r}. "
            "Use a name such as cp1252 or gbk."
        ) from None
    except UnicodeError:
        raise InputError(
            f"{source} is cut short or is not in {encoding}. Save it again as UTF-8."
        ) from None


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mostly_utf8(text: str) -> bool:
    # Asian code pages form valid UTF-8 by chance, but then their stray bytes come in runs.
    stray = len(re.findall("[\udc80-\udcff]", text))
    sound = len(re.findall("[\xc0-\u017f\u0400-\u04ff\u0600-\u06ff\u2010-\u2212]", text))
    return sound >= stray


def _code_page(content: bytes) -> str:
    words = re.findall(rb"[@-~\x80-\xff]+", content[:_SAMPLE])
    sample = b" ".join(word for word in words if not word.isascii())
    if page := _page_of_surnames(sample):
        return page
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = len(b"".join(re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs > high / 3:
        from charset_normalizer import from_bytes

        # Capitalised words of Cyrillic or Greek, which by chance are also valid Korean.
        capitalised = all(
            re.fullmatch(rb"[\xa8\xc0-\xdf][\xb8\xe0-\xff]+", w) for w in sample.split()
        )
        pages = ["cp1251", "cp1253"] if capitalised else _OTHER_PAGES
        if best := from_bytes(sample, cp_isolation=pages, threshold=1).best():
            return best.encoding
    # Statistical detectors take a few accented names for almost any code page.
    return min(_LATIN_PAGES, key=lambda name: _oddities(sample.decode(name, "replace"), name))


def _page_of_surnames(sample: bytes) -> str | None:
    def share(page: str) -> float:
        words = sample.decode(page, "replace").split()
        if not words or any(
            "\ufffd" in word for word in words[:-1] or words
        ):  # the last may be cut
            return 0
        names = [word for word in words if not re.search("[A-Za-z\ufffd]", word)]
        return sum(name[0] in _FIRST_CHARACTERS[page] for name in names) / len(words)

    best = max(_FIRST_CHARACTERS, key=share)
    return best if share(best) >= 1 / 3 else None


def _oddities(text: str, page: str) -> int:
    letters = _LATIN_PAGES[page]
    usual = letters + letters.upper() + "’–°·×µ\xa0"
    strange = sum(not char.isascii() and char not in usual for char in text)
    return (
        strange
        + sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
        + len(re.findall(r"[^\W\d][–°·×]\w|(?<!\S)[’–][a-z]", text))
    )
