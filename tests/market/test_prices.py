from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbviz import InputError, PriceFormat, read_prices
from sbviz.market.prices import table
from sbviz.market.prices.reader import parse_prices

DAYS = [day for offset in range(70) if (day := date(1999, 12, 1) + timedelta(offset)).weekday() < 5]
CLOSES = [round(980.25 + 7.31 * number, 2) for number in range(len(DAYS))]
FRENCH = {12: "déc.", 1: "janv.", 2: "févr."}


def european(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def text_of(header, row, footer="", order=1):
    return "\n".join([*filter(None, [header]), *map(row, DAYS[::order], CLOSES[::order]), footer])


def parse(text, encoding="utf-8", **options):
    return parse_prices(text.encode(encoding), "test", PriceFormat(**options))


SHAPES = {
    "newest first, adjusted last": text_of(
        "Date,Open,Close,Volume,Adj Close", lambda d, c: f"{d},1,{c},5,{c / 2}", order=-1
    ),
    "two-digit years over 2000": text_of("Date,Close,Adj. Close*", lambda d, c: f"{d.day}-{d:%b-%y},{c},1", order=-1),
    "numeric two-digit years": text_of("Date,Close", lambda d, c: f"{d:%d/%m/%y},{c}"),
    "three header rows": text_of("Price,Close,High\nTicker,^X,^X\nDate,,", lambda d, c: f"{d},{c},{c + 1}"),
    "rows short of the header": text_of("Date,Open,Close,Volume", lambda d, c: f"{d},3,{c}"),
    "named after the series": text_of("observation_date,SP500", lambda d, c: f"{d},{c}"),
    "quoted, with commas": text_of(
        '"Date","Price","Open","Change %"', lambda d, c: f'"{d:%b %d, %Y}","{c:,}","1","2%"'
    ),
    "German": text_of("Datum;Eröffnung;Schlusskurs", lambda d, c: f"{d:%d.%m.%Y};1,5;{european(c)} €"),
    "French": text_of(
        "Date\tDernier\tOuv.", lambda d, c: f"{d.day} {FRENCH[d.month]} {d.year}\t{european(c).replace('.', ' ')}\t2"
    ),
    "yesterday's close beside it": text_of("Datum;Kurs;Schluss Vortag", lambda d, c: f"{d};{european(c)};7,5"),
    "Swiss": text_of("Datum;Kurs", lambda d, c: f"{d:%d.%m.%Y};CHF " + f"{c:,}".replace(",", "'")),
    "Japanese": text_of("日付,始値,終値", lambda d, c: f"{d.year}年{d.month}月{d.day}日,1,{c}"),
    "Hungarian dates": text_of("Dátum;Záró ár", lambda d, c: f"{d:%Y. %m. %d.};{european(c)}"),
    "dollars, month first": text_of("Date,Close/Last,Volume", lambda d, c: f"{d:%m/%d/%Y},${c},15079200"),
    "title and footer": text_of(
        '"Prices, daily"\nAs of,2020-01-01\n\nDate,X', lambda d, c: f"{d},{c}", "\nTotal,5\nSource: me"
    ),
    "no header": text_of("", lambda d, c: f"{d},{c}"),
    "no header, OHLC": text_of("", lambda d, c: f"{d},{c - 1},{c + 2},{c - 2},{c},900"),
    "times of day": text_of("timestamp,close", lambda d, c: f"{d} 16:00:00-05:00,{c}"),
    "twelve-hour clock": text_of("Date,Close", lambda d, c: f"{d.month}/{d.day}/{d.year} 4:00 PM,{c}"),
    "compact dates": text_of("<TICKER>,<DATE>,<TIME>,<CLOSE>", lambda d, c: f"X,{d:%Y%m%d},000000,{c}"),
    "Unix times": text_of("time,close", lambda d, c: f"{(d - date(1970, 1, 1)).days * 86400},{c}"),
    "spreadsheet day numbers": text_of("Date,Close", lambda d, c: f"{(d - date(1899, 12, 30)).days},{c}"),
    "date in three columns": text_of("Year,Month,Day,Value", lambda d, c: f"{d.year},{d.month},{d.day},{c}"),
    "spaces": text_of("Date        Close", lambda d, c: f"{d}  {c}"),
    "weekdays": text_of("Date|Close", lambda d, c: f"{d:%A, %B %d, %Y}|{c}"),
    "row numbers": text_of(",Date,X", lambda d, c: f"{DAYS.index(d)},{d},{c}"),
    "R's row names": text_of('"X.Open","X.Close"', lambda d, c: f'"{d}",4,{c}'),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_of_file(shape):
    series = parse(SHAPES[shape])
    assert series.closes.tolist() == CLOSES
    assert series.dates.tolist() == DAYS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1251"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(encoding, newline):
    header = "Дата;Открытие;Цена закрытия" if encoding == "cp1251" else "Date;Ouverture;Clôture"
    text = text_of(header, lambda d, c: f"{d};1;{c}").replace("\n", newline)
    assert parse(text, encoding).closes.tolist() == CLOSES


@pytest.mark.parametrize(
    "text",
    [
        text_of("", lambda _, c: str(c)),
        text_of("Kurs", lambda _, c: european(c)),
        text_of("", lambda d, c: f"{DAYS.index(d) + 1},{c}"),
        text_of("Tag,Kurs", lambda d, c: f"{d.toordinal()},{c}", order=-1),
        text_of("day,index,log_return", lambda d, c: f"{DAYS.index(d) + 1},{c},0.1"),
    ],
)
def test_files_without_dates(text):
    series = parse(text)
    assert series.closes.tolist() == CLOSES
    assert series.dates is None


def test_a_bad_date_in_the_first_row_is_not_taken_for_a_title():
    with pytest.raises(InputError, match="line 2"):
        parse("Date,Close\nJan 2O 2024,7.5\n2024-01-23,5.5\n2024-01-24,6.5\n")


def test_holidays_are_skipped_and_counted():
    series = parse("Date,Close\n1885-05-02,3\n1885-05-04,null\n1885-05-05,.\n1885-05-06,\n1885-05-07,4\n1885-05-07,4")
    assert series.closes.tolist() == [3, 4]
    assert series.notes[0] == "Used column 'Close': 2 rows read, 4 skipped."


def test_sundays_tell_the_century():
    days = [day for offset in range(200) if (day := date(1921, 1, 3) + timedelta(offset)).weekday() < 6]
    text = "\n".join(f"{day:%d-%b-%y},5" for day in days)
    assert parse(text).dates.tolist() == days
    assert parse(text, century=2000).dates[0] == np.datetime64("2021-01-03")


@pytest.mark.parametrize(
    ("text", "flag", "option", "closes"),
    [
        ("Date,Close\n01/02/2024,1\n01/03/2024,2", "--date-order", {"date_order": "mdy"}, [1, 2]),
        ("Date;Close\n2024-01-02;1,234\n2024-01-03;1,250", "--decimal", {"decimal": "."}, [1234, 1250]),
        ("Date;Close\n2024-01-02;1.234\n2024-01-03;998", "--decimal", {"decimal": ","}, [1234, 998]),
        ("Date,SP500,Gold Price\n2024-01-02,7,1.5\n2024-01-03,5,2.5", "--column", {"column": 2}, [7, 5]),
        ("Date,AAA,BBB\n2024-01-02,7,1.5\n2024-01-03,5,2.5", "--column", {"column": "bbb"}, [1.5, 2.5]),
        ("Price,Close,Close\nTicker,A,B\n2024-01-02,7,9\n2024-01-03,5,4", "--column", {"column": "B"}, [9, 4]),
        ("Date,Close\n2024w01d2,7\n2024w01d3,5", "--date-format", {"date_format": "%Gw%Vd%u"}, [7, 5]),
    ],
)
def test_ambiguity_names_the_flag_that_settles_it(text, flag, option, closes):
    with pytest.raises(InputError, match=flag):
        parse(text)
    assert parse(text, **option).closes.tolist() == closes


@pytest.mark.parametrize(
    "bad",
    [
        "2024-01-04,0",
        "2024-01-04,-3",
        "2024-01-04,(3)",
        "2024-01-02,9",
        "2024-02-30,5",
        "2024-01-04,1,234.5",
        "2024-01-04,12x",
        "soon,5",
    ],
)
def test_a_bad_row_is_named(bad):
    with pytest.raises(InputError, match="line 4"):
        parse(f"Date,Close\n2024-01-02,7.5\n2024-01-03,5.5\n{bad}\n2024-01-05,6.5\n")


@pytest.mark.parametrize("step", [timedelta(hours=1), timedelta(days=7)])
def test_rows_that_are_not_daily_get_a_warning(step):
    series = parse("\n".join(f"{datetime(2020, 1, 1) + number * step},5" for number in range(30)))
    assert any("not daily" in note for note in series.notes)


def test_splits_and_filled_weekends_get_a_warning():
    assert "split" in parse(text_of("Date,Close", lambda d, c: f"{d},{c / (1 + (d.year > 1999))}")).notes[-1]
    assert "repeat the price" in parse(text_of("Date,Close", lambda d, c: f"{d},{c // 15}")).notes[-1]


def test_known_headings_tell_the_code_page():
    assert parse(text_of("日期,开盘价,收盘价", lambda d, c: f"{d},2.5,{c}"), "gbk").closes.tolist() == CLOSES


def test_workbooks():
    book = openpyxl.Workbook()
    book.active.append(["About these prices"])
    for name in ("First", "Second"):
        sheet = book.create_sheet(name)
        for row in [("Date", "Close"), *((day, 1.001 + number) for number, day in enumerate(DAYS))]:
            sheet.append(row)
        book.save(f"{name}.xlsx")
    assert read_prices("First.xlsx").dates.tolist() == DAYS
    with pytest.raises(InputError, match="--sheet"):
        read_prices("Second.xlsx")
    assert read_prices("Second.xlsx", PriceFormat(sheet="Second")).closes[0] == 1.001
    Path("cut.xlsx").write_bytes(Path("First.xlsx").read_bytes()[:900])
    with pytest.raises(InputError, match="not a readable"):
        read_prices("cut.xlsx")


def test_a_huge_file_is_refused_unread():
    with Path("huge.csv").open("wb") as file:
        file.truncate(table.MAX_MEGABYTES * 10**6 + 1)
    with pytest.raises(InputError, match="too large"):
        read_prices("huge.csv")


@st.composite
def damaged_files(draw):
    data = bytearray(draw(st.sampled_from(list(SHAPES.values()))).encode()[: draw(st.integers(0, 400))])
    junk = st.binary(max_size=4) | st.sampled_from([*b',;"\n .-/:0e9']).map(lambda byte: bytes([byte]))
    for place, cut, new in draw(st.lists(st.tuples(st.integers(0, 300), st.integers(0, 6), junk), max_size=6)):
        data[place : place + cut] = new
    return bytes(data)


@settings(max_examples=600)
@given(st.binary(max_size=200) | st.text(max_size=60).map(str.encode) | damaged_files())
def test_any_bytes_give_prices_or_a_clear_error(data):
    try:
        series = parse_prices(data, "test", PriceFormat())
    except InputError as error:
        assert len(str(error)) > 15
    else:
        assert len(series.closes) and (series.closes > 0).all()
        assert series.dates is None or (np.diff(series.dates).astype(int) >= 0).all()
