"""Bytes to text, for every file that a user brings."""

import codecs

from engine.errors import Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Dutch and English programs write when they do not write Unicode: Windows, DOS and old Macs.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_USUAL_LETTERS = frozenset("ëéèêïíöóüúäáàçñ€")


def decode(content: bytes, file: str) -> str:
    try:
        text = content.decode(_encoding(content))
    except UnicodeError:
        raise Refusal("not_text", file=file) from None
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if "\x00" in text:
        raise Refusal("not_text", file=file)
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    # Latin text in UTF-16 has a zero in every other byte.
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 4:
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(content)
    return "utf-8"


def _code_page(content: bytes) -> str:
    """The page that gives the most usual letters.

    A general detector has too little to go on: an export is all digits, with one ë in a header.
    """
    high = content.translate(None, bytes(range(128)))[:100_000]

    def usual_letters(page: str) -> int:
        try:
            content.decode(page)
        except UnicodeDecodeError:
            return -1
        return sum(letter in _USUAL_LETTERS for letter in high.decode(page))

    return max(_CODE_PAGES, key=usual_letters)
