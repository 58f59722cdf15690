"""Any price file as numbered rows of cells, and the limits on its size."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from sbviz.errors import InputError, reason
from sbviz.market.prices import words
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.text import Row, find_separator, split_rows
from sbviz.market.prices.workbook import sheet_text
from sbviz.market.prices.workbook_process import SHEET_SEPARATOR
from sbviz.system import inputs

MEGABYTE = 10**6
MAX_MEGABYTES = 250
MAX_WORKBOOK_MEGABYTES = 1000  # unpacked, since its XML is wordy
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
MAX_LINE_BYTES = 100_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # a locked .xlsx is wrapped in the old format
_TELLING_PARTS = {"mimetype": ".ods", "xl/workbook.bin": ".xlsb"}
_FOLDER_OR_HIDDEN = re.compile(r"/$|^__MACOSX/|(^|/)\.")
_MARKUP = re.compile(rb'[\s\x80-\xff]*(<(!doctype|html|\?xml|table)|[\[{]\s*["{\[])', re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    text: str
    separator: str
    is_sheet: bool = False

    def line(self, number: int) -> str:
        return self.text.split("\n", number)[number - 1]

    def rows(self) -> Iterator[Row]:
        for line, cells in split_rows(self.text, self.separator):
            if len(cells) > MAX_COLUMNS:
                if len(cells) - cells.count("") > MAX_COLUMNS:  # as opposed to a stray cell
                    raise InputError(
                        f"line {line} has more than {MAX_COLUMNS:,} columns, which is the limit. "
                        "Keep only the dates and the prices."
                    )
                del cells[MAX_COLUMNS:]
            yield line, cells


def open_table(data: bytes, options: PriceFormat) -> Table:
    if _is_archive(data):
        data = _only_file(data)
    if data.startswith((_ZIP, _OLD_EXCEL)):
        return Table(_sheet_text(data, options.sheet), SHEET_SEPARATOR, is_sheet=True)
    _check_text(io.BytesIO(data))
    text, _ = inputs.decode(data, words.familiarity)
    text = text.replace("\ufeff", "").rstrip("\x1a")  # DOS marked the end of a file so
    return Table(text, find_separator(text, options))


def _check_text(file: IO[bytes]) -> None:
    """Check the limits a piece at a time, so that a file past one is never unpacked whole."""
    rows = 0
    unfinished = b""
    while piece := file.read(MEGABYTE):
        piece = piece.replace(b"\0", b"")  # UTF-16 and UTF-32 pad their letters with these
        if rows == 0 and _MARKUP.match(piece):
            raise InputError("it is a web page, XML or JSON, not a table. Download the prices as CSV or a workbook.")
        lines = (unfinished + piece).splitlines(keepends=True) or [b""]
        if max(map(len, lines)) > MAX_LINE_BYTES:
            raise InputError(
                f"it has a line of more than {MAX_LINE_BYTES:,} bytes, which is the limit. "
                "A price file has one day to a line."
            )
        if rows + len(lines) > MAX_ROWS:
            raise InputError(f"it has more than {MAX_ROWS:,} rows, which is the limit. Cut it down.")
        unfinished = lines.pop()
        rows += len(lines)


def _open_zip(data: bytes) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except Exception:  # a damaged zip can raise anything
        raise InputError("it is not a readable workbook or zip: it is cut short or damaged. Get it again.") from None


def _is_archive(data: bytes) -> bool:
    """Whether it is a zip other than a workbook."""
    return data.startswith(_ZIP) and {"[Content_Types].xml", "mimetype"}.isdisjoint(_open_zip(data).namelist())


def _only_file(data: bytes) -> bytes:
    archive = _open_zip(data)
    names = [name for name in archive.namelist() if not _FOLDER_OR_HIDDEN.search(name)]
    if len(names) != 1:
        raise InputError(f"it is a zip of {len(names)} files ({', '.join(names[:5])}). Unpack it, and choose one.")
    size = archive.getinfo(names[0]).file_size
    if size > MAX_MEGABYTES * MEGABYTE:
        raise InputError(f"it unpacks to more than {MAX_MEGABYTES} MB, which is the limit.")
    try:
        with archive.open(names[0]) as file:
            if not file.read(len(_ZIP)).startswith((_ZIP, _OLD_EXCEL)):
                file.seek(0)
                _check_text(file)
            file.seek(0)
            return file.read(size)
    except InputError:
        raise
    except Exception as error:  # a damaged or locked zip can raise anything
        raise InputError(f"it is a zip that cannot be read ({reason(error)}). Unpack it first.") from None


def _sheet_text(data: bytes, wanted: str | None) -> str:
    """The text of a workbook's sheet. Its contents tell the format, whatever the file is called."""
    if data.startswith(_OLD_EXCEL):
        return sheet_text(data, ".xlsx" if _ENCRYPTED in data else ".xls", len(data), wanted)
    if _is_archive(data):
        raise InputError("it is a zip inside a zip. Unpack it first.")
    parts = {part.filename: part.file_size for part in _open_zip(data).infolist()}
    size = sum(parts.values())
    if size > MAX_WORKBOOK_MEGABYTES * MEGABYTE:
        raise InputError(f"it unpacks to more than {MAX_WORKBOOK_MEGABYTES:,} MB, which is the limit.")
    suffix = next((suffix for part, suffix in _TELLING_PARTS.items() if part in parts), ".xlsx")
    return sheet_text(data, suffix, size, wanted)
