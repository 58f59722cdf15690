import json
import math
import re
from datetime import date, datetime, timedelta
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbviz import InputError, PriceFormat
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
    "colons": text_of("date:open:close", lambda d, c: f"{d}:1.5:{c}"),
    "a line break in a heading": text_of('"Trade\ndate",Gold,"Closing\nprice"', lambda d, c: f"{d},1.5,{c}"),
    "ditto marks": text_of("Date,Close,Note", lambda d, c: f'{d},{c},"'),
    "Unix times under no known heading": text_of(
        "t,close", lambda d, c: f"{(d - date(1970, 1, 1)).days * 86400},{c}", order=-1
    ),
    "a tab before three digits": text_of("Date\tClose", lambda d, c: f"{(d - date(1899, 12, 30)).days}\t{c}"),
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
        text_of("Close,,,", lambda d, c: f"{c},,Mean,5.5" if d == DAYS[2] else f"{c},,,"),
    ],
)
def test_files_without_dates(text):
    series = parse(text)
    assert series.closes.tolist() == CLOSES
    assert series.dates is None


@pytest.mark.parametrize("note", ["thin\ntrade", 'a ""quiet""\n\nday, 5', "paid on\n2000-05-05, late, in full"])
@pytest.mark.parametrize("place", [0, 7, -1])
def test_a_line_break_inside_quotes_loses_no_day(note, place):
    series = parse(text_of("Date,Note,Close", lambda d, c: f'{d},"{note if d == DAYS[place] else "ok"}",{c}'))
    assert (series.dates.tolist(), series.closes.tolist()) == (DAYS, CLOSES)


def test_lines_are_counted_through_a_line_break_inside_quotes():
    with pytest.raises(InputError, match="line 4 has the price -1"):
        parse('Date,Note,Close\n2024-01-02,"a\nb",7.5\n2024-01-03,c,-1\n2024-01-04,d,7.5')


def test_a_bad_price_in_a_first_row_of_two_lines_is_not_taken_for_a_title():
    with pytest.raises(InputError, match="line 2 has 'about 7'"):
        parse('Date,Note,Close\n2024-01-02,"a\nb",about 7\n2024-01-03,c,5.5\n2024-01-04,d,7.5')


def test_a_bad_date_in_the_first_row_is_not_taken_for_a_title():
    with pytest.raises(InputError, match="line 2"):
        parse("Date,Close\nJan 2O 2024,7.5\n2024-01-23,5.5\n2024-01-24,6.5\n")


def test_holidays_are_skipped_and_counted():
    series = parse("Date,Close\n1885-05-02,3\n1885-05-04,null\n1885-05-05,.\n1885-05-06,\n1885-05-07,4\n1885-05-07,4")
    assert series.closes.tolist() == [3, 4]
    assert series.notes[0] == "Used column 'Close': 2 rows read from lines 2 to 7, 4 skipped."


def test_sundays_tell_the_century():
    days = [day for offset in range(200) if (day := date(1921, 1, 3) + timedelta(offset)).weekday() < 6]
    text = "\n".join(f"{day:%d-%b-%y},5" for day in days)
    assert parse(text).dates.tolist() == days
    assert parse(text, century=2000).dates[0] == np.datetime64("2021-01-03")


@pytest.mark.parametrize(
    "bad",
    [
        "2024-01-04,-3",
        "2024-01-04,(3)",
        "2024-01-02,9",
        "2024-02-30,5",
        "2024-01-04,1,234.5",
        "2024-01-04,12x",
        "soon,5",
        "20241,5",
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


@pytest.mark.parametrize(
    ("heading", "closes"),
    [
        ("ACME", range(100, 108)),
        ("Total Return", [1.004, 1.016, 1.003, 1.004, 0.988, 0.984, 0.979, 1.001]),
        ("Coin Total Return", [1055.5, 1190.5, 980.5]),
        ("Change Healthcare", [1.22, 0.99, 1.09, 0.96, 1.31, 1.02]),
    ],
)
def test_the_only_column_is_the_price_unless_it_plainly_is_not(heading, closes):
    assert parse("\n".join([f"Date,{heading}", *map("{},{}".format, DAYS, closes)])).closes.tolist() == list(closes)


@pytest.mark.parametrize(("epoch", "unit"), [(date(1899, 12, 30), 1), (date(1970, 1, 1), 86400)])
@pytest.mark.parametrize("header", ["Value,Day", "Total Return,t", "DAX 30,When"])
def test_day_numbers_are_dates_wherever_they_stand(header, epoch, unit):
    series = parse(text_of(header, lambda d, c: f"{c},{(d - epoch).days * unit}", "\n5,Total", order=-1))
    assert (series.dates.tolist(), series.closes.tolist()) == (DAYS, CLOSES)


def test_a_title_or_a_total_is_no_price_where_there_are_no_dates():
    series = parse(text_of("7203,Symbol", lambda _, c: f"{c},VOW3", "5,Total"))
    assert series.closes.tolist() == CLOSES
    assert "7203 on line 1" in series.notes[1]
    assert parse(text_of("300.25", lambda _, c: str(c))).closes.tolist() == [300.25, *CLOSES]


def test_one_early_close_does_not_turn_the_rows_round():
    text = text_of("Time,Price", lambda d, c: f"{'14:00' if d == DAYS[-1] else '17:30'},{c}")
    assert parse(text).closes.tolist() == CLOSES


def test_the_decimal_mark_comes_from_the_whole_file_and_never_makes_a_leap():
    assert parse('Data,Último,Var%\n2024-01-02,"125.731","0,24%"\n2024-01-03,"126.002","1,5%"').closes[0] == 125_731
    assert parse("Date,Close\n2024-01-02,998\n2024-01-03,1.004").closes.tolist() == [998, 1004]
    resaved = "Date,Close\n2024-01-02,998\n2024-01-03,1.01"
    with pytest.raises(InputError, match="marks thousands"):
        parse(resaved)
    assert parse(resaved, decimal=".").closes.tolist() == [998, 1.01]


@pytest.mark.parametrize("day", ["{d.day}. svibnja {d.year}", "{d:%Y}Q{d:%j}", "{d:%d_%m_%y}"])
def test_dates_that_cannot_be_read_are_never_run_backwards(day):
    with pytest.raises(InputError, match="not a date that can be read"):
        parse(text_of("Den;Závěr", lambda d, c: f"{day.format(d=d)};{c}", order=-1))


def test_bad_rows_are_counted_and_the_remedy_works(cli):
    bad = dict.fromkeys(DAYS[:9], "-1") | {DAYS[-3]: "12x"}
    Path("a.csv").write_text(text_of("Date,Close", lambda d, c: f"{d},{bad.get(d, c)}", "2000-02-31,5\n2000-0x-01,5"))
    message = cli("stats", "a.csv").stderr
    assert "12 of 52 rows are bad, on lines 2 to 53" in message
    facts = json.loads(
        cli("stats", "a.csv", "--json", *re.search(r"--from \S+ --to [\d-]+", message)[0].split()).stdout
    )
    assert (facts["first"]["close"], facts["last"]["close"]) == (CLOSES[9], CLOSES[-4])


@pytest.mark.parametrize(
    "text",
    [
        text_of("date,symbol,close", lambda d, c: f"{d},AAA,5\n{d},BBB,{c}"),
        text_of("papier,date,close", lambda d, _: f"AAA,{d},5") + text_of("", lambda d, c: f"BBB,{d},{c}"),
        text_of("Price,Close,Close,Low,Low\nTicker,AAA,BBB,AAA,BBB", lambda d, c: f"{d},5,{c},4,4"),
    ],
    ids=["by day", "by share", "side by side"],
)
def test_several_shares_are_listed_and_one_can_be_picked(text):
    with pytest.raises(InputError, match=r"AAA.*BBB.*--symbol"):
        parse(text)
    assert parse(text, symbol="bbb").closes.tolist() == CLOSES
    with pytest.raises(InputError, match="--symbol"):
        parse(text, symbol="CCC")


@pytest.mark.parametrize(
    ("header", "spelling"), [("Date,Mkt", "{:.2f}"), ("Date,Mkt", "{:.2f}%"), ("Date,Return", "{1:.4f}")]
)
def test_returns_are_told_from_prices(header, spelling):
    with pytest.raises(InputError, match=r"like returns, not prices"):
        parse(text_of(header, lambda d, c: f"{d}," + spelling.format(math.sin(c), 1 + math.sin(c) / 100)))


@pytest.mark.parametrize("scale", [1, 1000])
def test_unix_times_around_1970(scale):
    series = parse("time,close\n" + "\n".join(f"{scale * (day * 86400 + 48600)},5" for day in range(-9, 9)))
    assert series.dates.tolist() == [date(1970, 1, 1) + timedelta(day) for day in range(-9, 9)]


def test_times_in_a_column_of_their_own_order_the_rows():
    series = parse("<DATE>;<TIME>;<CLOSE>\n20240102;100000;2.5\n20240102;93000;1.5\n20240103;93000;3.5")
    assert series.closes.tolist() == [1.5, 2.5, 3.5] and "not daily" in series.notes[1]


def test_months_as_a_spreadsheet_shows_them():
    series = parse("Date,P\n1901.09,1.5\n1901.1,2.5\n1901.11,3.5\n1902.01,4.5")
    assert list(map(str, series.dates)) == ["1901-09-01", "1901-10-01", "1901-11-01", "1902-01-01"]


def test_error_cells_turkish_text_and_rows_that_describe_the_series():
    assert parse("Date,Close\n2024-01-02,1.5\n2024-01-03,#DIV/0!\n2024-01-04,Err:502\n2024-01-05,2").closes.size == 2
    assert parse(text_of("Tarih;Açılış;Şimdi", lambda d, c: f"{d};1.5;{c}"), "cp1254").closes.tolist() == CLOSES
    assert "'X.D'" in parse(text_of(";X.D;X.D_FLAGS\nEinheit;USD;\nQuelle;Bank;", lambda d, c: f"{d};{c};")).notes[0]


@pytest.mark.parametrize(
    "header",
    [
        "Acme Corp,Closing prices,Daily,USD\nDate,Open,Close",
        "Acme Corp,Last price,as of today,NYSE\nDate,Volume,Close",
        "Acme Corp,Closing prices,Daily,USD\nWhen,Open,Close",
        "Date,Volume,Total Return Index",
        "Date,Volume,Real time price",
    ],
)
def test_words_in_a_title_or_inside_a_name_do_not_mislead(header):
    assert parse(text_of(header, lambda d, c: f"{d},7,{c}")).closes.tolist() == CLOSES


@pytest.mark.parametrize(("header", "days"), [("Day,Close", [0, 1, 2, 3, 4, 7, 8]), (",Close", range(7))])
def test_a_day_number_is_not_the_thousands_of_the_price(header, days):
    closes = [201.25, 101.5, 99.75, 100.25, 102.5, 103.5, 104.5]
    assert parse("\n".join([header, *map("{},{:.2f}".format, days, closes)])).closes.tolist() == closes


def test_quarters_and_weeks_are_dates_and_numbered_labels_are_not():
    assert list(map(str, parse("Q,Close\n2001Q1,2.5\n2000Q4,1.5").dates)) == ["2000-10-01", "2001-01-01"]
    assert list(map(str, parse("W,Close\n2020-W53,1.5\n2021-W01,2.5").dates)) == ["2020-12-28", "2021-01-04"]
    assert parse(text_of("Label,Close", lambda d, c: f"T-{1000 + 3 * DAYS.index(d)},{c}")).closes.tolist() == CLOSES


def test_random_labels_are_no_dates():
    labels = np.random.default_rng(1).bytes(4 * len(CLOSES)).hex(" ", 4).split()
    assert parse("\n".join(["Id,Close", *map("{},{}".format, labels, CLOSES)])).closes.tolist() == CLOSES


def test_shares_that_have_no_date_in_common_are_not_joined_in_silence():
    with pytest.raises(InputError, match=r"AAA, BBB.*--symbol"):
        parse(text_of("Symbol,Close", lambda _, c: f"AAA,5.5\nBBB,{c}"))
    renamed = parse(text_of("Date,Symbol,Close", lambda d, c: f"{d},{'AAA' if d.year < 2000 else 'BBB'},{c}"))
    assert "AAA, BBB" in renamed.notes[1]
    assert len(parse(text_of("Date,Weekday,Close", lambda d, c: f"{d},{d:%a},{c}")).notes) == 1


@pytest.mark.parametrize("name", ["WIG20", "DAX 30", "TOP40", "Time Warner", "S&P 500 Total Return"])
def test_the_name_of_a_series_is_neither_a_price_nor_a_reason_to_refuse_one(name):
    for header, row in [(name, "{1}"), (f"Date,{name}", "{},{}")]:
        series = parse(text_of(header, lambda d, c, row=row: row.format(d, c)))
        assert series.closes.tolist() == CLOSES
        assert f"column '{name}'" in series.notes[0]


def test_a_currency_code_is_no_name_and_a_number_can_be_one():
    assert parse("JPY 1500\nJPY 1510").closes.tolist() == [1500, 1510]
    assert parse(text_of("Date,7203,6758", lambda d, c: f"{d},5.5,{c}"), column="6758").closes.tolist() == CLOSES


@pytest.mark.parametrize("order", [1, -1])
def test_times_of_day_without_dates_still_order_the_rows(order):
    series = parse(text_of("Time,Price", lambda d, c: f"09:{DAYS.index(d):02},{c}", order=order))
    assert series.closes.tolist() == CLOSES
    assert series.dates is None


@pytest.mark.parametrize("left_rows", [10, 50])
@pytest.mark.parametrize("right_rows", [10, 50])
@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("Date,Close,,Date,Close", "{0},{1},,{2},{3}", (2, 5)),
        ("Date,A,Day,B", "{0},{1},{2},{3}", (2, 4)),
        ("A,Date,,B,Date", "{1},{0},,{3},{2}", (1, 4)),
    ],
)
def test_each_of_two_tables_side_by_side_keeps_its_own_dates(header, row, columns, left_rows, right_rows):
    left = list(zip(DAYS, CLOSES, strict=True))[:left_rows]
    right = [(day + timedelta(weeks=30), close + 0.5) for day, close in zip(DAYS, CLOSES, strict=True)][:right_rows]
    lines = [row.format(*one, *other) for one, other in zip_longest(left, right[::-1], fillvalue=("", ""))]
    for column, table in zip(columns, [left, right], strict=True):
        series = parse("\n".join([header, *lines]), column=column)
        assert list(zip(series.dates.tolist(), series.closes.tolist(), strict=True)) == table


def test_other_dates_in_one_table_are_not_the_days():
    def row(day, close):
        payday = day + timedelta(20) if day.weekday() == 0 else ""
        return f"{day},{day + timedelta(2)},100,{payday},2020-01-01,{close}"

    assert (
        parse(text_of("Traded,Volume,Report date,Close", lambda d, c: f"{d},9,{d + timedelta(2)},{c}")).dates[0]
        == DAYS[0]
    )
    assert parse(text_of("Traded,Settled,Volume,Payday,Fetched,Close", row)).dates.tolist() == DAYS


def swapped(day):
    return date(day.year, day.day, day.month) if day.day <= 12 else day


@pytest.mark.parametrize("is_sorted_afterwards", [False, True])
def test_days_and_months_that_a_spreadsheet_swapped_are_swapped_back(is_sorted_afterwards):
    days = [day for offset in range(360) if (day := date(2021, 1, 4) + timedelta(offset)).weekday() < 5]
    lines = [f"{swapped(day)},{100 + number}.5" for number, day in enumerate(days)]
    series = parse("\n".join(sorted(lines) if is_sorted_afterwards else lines))
    assert series.dates.tolist() == days
    assert (np.diff(series.closes) == 1).all()
    assert "swapped day and month" in series.notes[1]


def test_monthly_and_shuffled_rows_are_not_taken_for_swapped_ones():
    months = [*(date(2021, month, 1) for month in range(1, 13)), date(2021, 12, 17)]
    shuffled = np.random.default_rng(1).permutation(DAYS).tolist()
    for days in (months, months[::-1], shuffled):
        assert parse("\n".join(f"{day},5.5" for day in days)).dates.tolist() == sorted(days)


def test_suspended_days_and_failed_formulas_are_skipped_and_counted():
    series = parse("Dates,Last\n#NAME?,7.5\n2024-01-03,7.25\n2024-01-04,0.0\n2024-01-05,7.75")
    assert series.closes.tolist() == [7.25, 7.75]
    assert "2 skipped" in series.notes[0]
    assert "price of 0" in series.notes[1]
    with pytest.raises(InputError, match="line 3"):
        parse("Date,Last\n2024-01-03,7.25\n,7.5\n2024-01-05,7.75")


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("3. června 2021", date(2021, 6, 3)),
        ("3. července 2021", date(2021, 7, 3)),
        ("červen 2021", date(2021, 6, 1)),
        ("Нояб. '21", date(2021, 11, 1)),
        ("20210603.0", date(2021, 6, 3)),
    ],
)
def test_spellings_of_a_date(text, day):
    assert parse(f"Date;Close\n{text};5.5").dates.tolist() == [day]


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
