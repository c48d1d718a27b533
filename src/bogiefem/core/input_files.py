"""Opens the files that users bring, however their programs have encoded them."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from bogiefem.core.errors import InputError

# The longer marks come first, as UTF-32's begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# A file does not say which code page it has. In the right one, its letters are one language's.
_ALPHABETS = (
    ("cp1252", "äöüßé"),
    ("cp1250", "áčďéěíňóřšťúůýžäôľĺŕ"),
    ("cp1252", "àâçéèêëîïôùûüœìòáíóúñãõ"),
    ("cp1252", "åäöæøé"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
)
_SIGNS = "µ°·²³×±–—„“”‚‘’€§\xa0"


def read_bytes(path: Path, most_megabytes: float) -> bytes:
    content = read_bounded(path, most_megabytes, "Check the file's name.")
    if not content or content.isspace():
        raise InputError("the file is empty. Save or export it again.")
    return content


def read_bounded(path: Path, most_megabytes: float, cure: str) -> bytes:
    """`cure` is for a file that cannot be opened."""
    try:
        if (megabytes := path.stat().st_size / 1e6) > most_megabytes:
            raise InputError(
                f"the file has {megabytes:.0f} MB, and the limit is {most_megabytes:g} MB. "
                "Save only what the analysis needs."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}. {cure}") from None


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if that had to be guessed."""
    encoding, guess = _encoding_of(content, encoding)
    try:
        return _plain(content.decode(encoding, errors="replace" if guess else "strict")), guess
    except UnicodeError:
        raise InputError(
            f"the file is cut short, or is not {encoding} text. Save it again as UTF-8."
        ) from None


def text_blocks(path: Path, encoding: str | None, first: int, further: int) -> Iterator[str]:
    """A file that may not fit into memory, as `decode` gives it, in blocks of whole lines.

    They have about so many bytes. Only the `first` block decides on the encoding.
    """
    with path.open("rb") as file:
        content, rest = file.read(first), ""
        content += file.readline(first)  # not to end within a letter
        encoding, _ = _encoding_of(content, encoding)
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        while content:
            text, content = rest + decoder.decode(content), file.read(further)
            end = (text.rfind("\n") + 1 or text.rfind("\r", 0, -2) + 1) if content else None
            text, rest = text[:end], text[end:]
            yield _plain(text)
            if content and len(rest) > further:
                raise InputError("the file has no lines of text. Save it as xlsx or CSV.")


def _encoding_of(content: bytes, stated: str | None) -> tuple[str, str | None]:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding := marked or stated or _unmarked_unicode(content):
        return encoding, None
    return (guess := _code_page(content)), guess


def _plain(text: str) -> str:
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS's end of file
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _unmarked_unicode(content: bytes) -> str | None:
    even, odd = content[:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    if re.search(rb"(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{4,}(?![A-Za-z])", content):
        return "cp1251"  # only Cyrillic has whole words without a Latin letter
    high = bytes(byte for byte in set(content) if byte > 127)

    def strangers(choice: tuple[str, str]) -> int:
        page, alphabet = choice
        return len(set(high.decode(page, errors="replace").lower()) - set(alphabet + _SIGNS))

    return min(_ALPHABETS, key=strangers)[0]
