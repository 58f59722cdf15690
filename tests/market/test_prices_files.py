"""Workbooks, zips, and files past a limit."""

import tracemalloc
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest

from sbviz import InputError, PriceFormat, read_prices
from sbviz.market.prices import table, workbook
from tests.helpers import needs_calamine

DAYS = [day for offset in range(42) if (day := date(2021, 3, 1) + timedelta(offset)).weekday() < 5]
CLOSES = [round(1.001 + number / 500, 3) for number in range(len(DAYS))]
ROWS = list(zip(DAYS, CLOSES, strict=True))
CSV = "\n".join(f"{day},{close}" for day, close in ROWS)


def write_zip(name, parts):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return name


def parts_of(name):
    with zipfile.ZipFile(name) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


def write_xlsx(rows, **cells):
    book = openpyxl.Workbook()
    book.active.append(["About these prices"])
    sheet = book.create_sheet("Prices")
    for row in rows:
        sheet.append(row)
    for place, value in cells.items():
        sheet[place] = value
    book.save("a.xlsx")
    return "a.xlsx"


def write_ods(more=""):
    rows = "".join(
        f'<table:table-row><table:table-cell office:value-type="date" office:date-value="{day}"/>'
        f'<table:table-cell office:value-type="float" office:value="{close}"/></table:table-row>'
        for day, close in ROWS
    )
    sheet = f'<table:table table:name="Prices">{rows}{more}</table:table>'
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{sheet}</office:document-content>",
    }
    return write_zip("a.ods", parts)


def rows_of(path, **options):
    series = read_prices(path, PriceFormat(**options))
    return list(zip(series.dates.tolist(), series.closes.tolist(), strict=True))


def test_a_sheet_keeps_its_own_numbers_of_rows_and_columns():
    path = write_xlsx([[], [], [None, "Date", "Adj\nClose", "Close"], *([None, *row, 7] for row in ROWS)], XFD9="note")
    assert rows_of(path, column=3) == ROWS
    assert "'Adj Close': 30 rows read from lines 4 to 33" in read_prices(path, PriceFormat(column="adj close")).notes[0]
    with pytest.raises(InputError, match="Did you mean 'Prices'"):
        rows_of(path, sheet="Price")


def test_times_and_error_cells_in_a_workbook():
    rows = [["Date", "Time", "Close"], ["#NAME?", time(9), 1], [DAYS[0], time(10), 3], [DAYS[0], time(9, 30), 2]]
    assert rows_of(write_xlsx([*rows, [DAYS[1], time(9), "#N/A"]])) == [(DAYS[0], 2), (DAYS[0], 3)]


@pytest.mark.parametrize("first", [datetime(1897, 1, 4), datetime(1897, 1, 4, 16), datetime(1899, 12, 18)])
@pytest.mark.parametrize("order", [1, -1], ids=["date first", "price first"])
def test_dates_before_1900_in_a_workbook(first, order):
    rows = [(first + timedelta(weeks=number), close) for number, close in enumerate(CLOSES)]
    path = write_xlsx([row[::order] for row in [("Date", "Close"), *reversed(rows)]])
    assert rows_of(path) == [(moment.date(), close) for moment, close in rows]


def test_times_of_midnight_beside_dates_are_no_lost_dates():
    assert rows_of(write_xlsx([(time(0), *row) for row in ROWS])) == ROWS


@pytest.mark.parametrize(
    "notes",
    [
        {"D2": "Mean", "E2": 1.5, "D3": "Highest", "E3": 2.5},
        {"C9": 1.5},
        {"D1": "Last price", "D2": 1.5},
        {"D1": "Mean", "D2": 1.5, "E1": "Close", "E2": 2.5},
    ],
)
def test_notes_beside_a_table_are_left_out(notes):
    assert rows_of(write_xlsx([("Date", "DAX"), *ROWS], **notes)) == ROWS


@pytest.mark.parametrize("unformatted", [DAYS[:6], DAYS[-6:], DAYS[6:]], ids=["first", "last", "most"])
def test_dates_that_lost_their_format_are_read(unformatted):
    rows = [((day - date(1899, 12, 30)).days if day in unformatted else day, close) for day, close in ROWS]
    assert rows_of(write_xlsx([("Date", "Close"), *rows])) == ROWS


def test_a_workbook_with_day_and_month_swapped_wherever_possible():
    rows = [
        (datetime(day.year, day.day, day.month) if day.day <= 12 else f"{day:%m/%d/%Y}", close) for day, close in ROWS
    ]
    assert rows_of(write_xlsx(rows)) == ROWS


@needs_calamine
def test_other_formats_of_workbook():
    assert rows_of(write_ods()) == ROWS
    usual = b"schemas.openxmlformats.org/spreadsheetml/2006"
    strict = b"purl.oclc.org/ooxml/spreadsheetml"
    parts = {name: part.replace(usual, strict) for name, part in parts_of(write_xlsx(ROWS)).items()}
    assert rows_of(write_zip("strict.xlsx", parts)) == ROWS


def test_a_damaged_workbook_is_explained():
    path = write_xlsx(ROWS)
    Path("cut.xlsx").write_bytes(Path(path).read_bytes()[:900])
    write_zip("broken.xlsx", parts_of(path) | {"xl/workbook.xml": "<a></b>"})
    for name in ("cut.xlsx", "broken.xlsx"):
        with pytest.raises(InputError, match="not a readable workbook"):
            read_prices(name)


def test_a_zip_of_one_file_is_read_and_of_several_is_explained():
    assert rows_of(write_zip("a.zip", {"a.csv": CSV, "__MACOSX/._a.csv": "x"})) == ROWS
    assert rows_of(write_zip("b.zip", {"a.xlsx": Path(write_xlsx(ROWS)).read_bytes()})) == ROWS
    with pytest.raises(InputError, match="Unpack"):
        read_prices(write_zip("c.zip", {"a.csv": CSV, "b.csv": CSV}))


def test_a_huge_file_is_refused_unread():
    with Path("huge.csv").open("wb") as file:
        file.truncate(table.MAX_MEGABYTES * 10**6 + 1)
    with pytest.raises(InputError, match="too large"):
        read_prices("huge.csv")


@pytest.mark.parametrize(("piece", "limit"), [("1,", "line of more"), ("1" * 99 + "\r", "more than 1,000 rows")])
def test_a_zip_past_a_limit_is_never_unpacked_whole(monkeypatch, piece, limit):
    monkeypatch.setattr(table, "MAX_ROWS", 1000)
    monkeypatch.setattr("sbviz.market.prices.reader.MAX_MEGABYTES", 1)
    size = 20 * 10**6
    write_zip("a.zip", {"a.csv": piece * (size // len(piece))})
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=limit):
            read_prices("a.zip")
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < size / 3


def test_too_many_columns():
    Path("a.csv").write_text("2021-03-01" + ",5" * table.MAX_COLUMNS)
    with pytest.raises(InputError, match="more than 1,000 columns"):
        read_prices("a.csv")


def repeated_cells(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"/>'
    return write_ods(f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>')


def one_long_text_in_many_cells():
    parts = parts_of(write_xlsx(ROWS))
    parts["xl/sharedStrings.xml"] = f"<sst {NAMESPACE}><si><t>{'a' * 10**6}</t></si></sst>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet {NAMESPACE}><sheetData>{SHARED_CELL * 500}</sheetData></worksheet>"
    return write_zip("b.xlsx", parts)


NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
SHARED_CELL = '<row><c t="s"><v>0</v></c></row>'
GREEDY_WORKBOOKS = {
    "repeats": lambda: repeated_cells(1000, 16_000),
    "most repeats": lambda: repeated_cells(10**6, 16_000),
    "shared text": one_long_text_in_many_cells,
}


@pytest.mark.parametrize("kind", GREEDY_WORKBOOKS)
@needs_calamine
def test_a_small_workbook_cannot_fill_the_memory(monkeypatch, kind):
    monkeypatch.setattr(workbook, "_BASE_MEMORY", 100 * 10**6)
    with pytest.raises(InputError, match="MB of memory"):
        read_prices(GREEDY_WORKBOOKS[kind]())


@pytest.mark.parametrize(("place", "value"), [("XFD50", 7), ("XFD6000", "x"), ("XFD1048576", 7)])
def test_a_stray_cell_far_from_the_table_does_no_harm(monkeypatch, place, value):
    monkeypatch.setattr(workbook, "_BASE_MEMORY", 150 * 10**6)
    assert rows_of(write_xlsx(ROWS, **{place: value})) == ROWS


def test_without_calamine_a_workbook_that_needs_it_names_that_cause(tmp_path, monkeypatch):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(InputError, match=r"library python-calamine did not load \(DLL load failed"):
        workbook.sheet_text(b"", ".ods", 0, None)
