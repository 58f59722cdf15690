"""Reading text as people save it."""

import codecs
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sbviz.errors import InputError, reason

_MARKS = {  # UTF-32 comes first, since its little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5"]
_HEAD_BYTES = 4000

_inputs: list[Path] | None = None  # the files read so far, while a command runs


@contextmanager
def noting_inputs() -> Iterator[None]:
    global _inputs
    _inputs = []
    try:
        yield
    finally:
        _inputs = None


def note_input(path: Path) -> None:
    if _inputs is not None and path not in _inputs:
        _inputs.append(path)


def was_read(path: Path) -> Path | None:
    """The name under which the running command read this very file, whatever links lead to it."""
    for source in _inputs or []:
        with suppress(OSError, ValueError):
            if source.is_file() and source.samefile(path):
                return source
    return None


def read_bytes(path: Path, what: str, megabytes: int) -> bytes:
    limit = megabytes * 10**6
    note_input(path)
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size <= limit:
                data = file.read(limit + 1)  # a pipe or a device has no size to ask for
                if len(data) <= limit:
                    return data
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the {what} {path}: {reason(error)}. Check the path.") from None
    raise InputError(f"{path} is too large: a {what} can have {megabytes} MB at most.")


def decode(data: bytes, familiarity: Callable[[str], int] = lambda _: 0) -> tuple[str, str | None]:
    """The text with plain newlines, and the name of its code page if that had to be guessed.

    `familiarity` scores a trial decoding by the words that it knows in it.
    """
    encoding = _unicode_encoding(data)
    guess = None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"it starts as {encoding} text but is damaged. Save it again as UTF-8.") from None
        guess = _guess_code_page(data, familiarity)
        text = data.decode(guess, errors="replace")
    if "\0" in text:
        raise InputError("it is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n"), guess


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that goes with each plain letter.
    head = data[:_HEAD_BYTES]
    if head.count(0) <= len(head) / 4:
        return "utf-8"
    is_zero_second = head[1::2].count(0) > head[::2].count(0)
    return "utf-16-le" if is_zero_second else "utf-16-be"


def _guess_code_page(data: bytes, familiarity: Callable[[str], int]) -> str:
    from charset_normalizer import from_bytes

    head = data[:_HEAD_BYTES]
    scores = {page: familiarity(head.decode(page, errors="replace")) for page in _CODE_PAGES}
    # What any code page would score. A letter stands for each unknown byte, so that no word falls apart.
    plain_score = familiarity(re.sub(rb"[\x80-\xff]", b"q", head).decode("ascii"))
    if max(scores.values()) > plain_score:
        return max(scores, key=scores.__getitem__)
    sample = b"\n".join(line for line in data[:100_000].splitlines() if not line.isascii())
    # Accents come one or two at a time among plain letters, and there is too little in them to go by.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return _CODE_PAGES[0]
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _CODE_PAGES[0]
