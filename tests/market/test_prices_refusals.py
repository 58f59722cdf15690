"""A refusal names its real cause, and what it says to paste does work."""

import json
import re
import shlex
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from sbviz import InputError, PriceFormat, read_prices

DAYS = [day for offset in range(56) if (day := date(2021, 3, 1) + timedelta(offset)).weekday() < 5]
CLOSES = [1200 + 7 * number for number in range(len(DAYS))]
VALUE = r"""(?:"[^"]*"|'[^']*'|\S+)"""
REMEDY = re.compile(rf"(?:[Gg]ive|as in|or|is) (--\S+ {VALUE}(?: --to {VALUE})?)")


def table(header, row):
    rows = [row.format(d=day, c=CLOSES[n], n=n, swing=2 ** (n % 3)) for n, day in enumerate(DAYS)]
    return "\n".join([header, *rows])


def with_line(text, place, line):
    lines = text.splitlines()
    lines.insert(place, line)
    return "\n".join(lines)


def pasted(cli, path):
    """The facts that each remedy in the refusal leads to."""
    refusal = cli("stats", path)
    assert refusal.returncode == 2
    remedies = REMEDY.findall(" ".join(refusal.stderr.split()))
    assert remedies, refusal.stderr
    results = [cli("stats", path, "--json", *shlex.split(remedy)) for remedy in remedies]
    assert [result.stderr for result in results if result.returncode] == []
    return [json.loads(result.stdout) for result in results]


def ends(facts):
    return [(facts[end]["date"], facts[end]["close"]) for end in ("first", "last")]


DOUBTS = {
    "two prices": table("Date,Gold,Silver", "{d},{c},20.5"),
    "a column for each share": table("Price,Close,Close,Low,Low\nTicker,^A B,C,^A B,C", "{d},{c},5,4,4"),
    "a row for each share": table("Date,Name,Close", "{d},Toys $R Us,{c}\n{d},Other,5"),
    "thousands or decimals": table("Date;Close", "{d};{c:,}"),
    "six digits": table("<DATE>,<TIME>,<CLOSE>", "{d:%y%m%d},000000,{c}"),
    "eight digits, day first": table("Date,Close", "{d:%d%m%Y},{c}"),
    "underscores": table("Date,Close", "{d:%m_%d_%Y},{c}"),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_pasted_flag_gives_the_whole_series(cli, doubt):
    Path("a.csv").write_text(DOUBTS[doubt])
    assert [(str(DAYS[0]), CLOSES[0]), (str(DAYS[-1]), CLOSES[-1])] in map(ends, pasted(cli, "a.csv"))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Date,Close\n" + "\n".join(f"01/{n:02}/2024,{n}.5" for n in range(1, 13)), ("2024-01-01", 1.5)),
        ("Date,Close\n" + "\n".join(f"{date(2021, n, 1):%b-%y},{n}.5" for n in range(1, 13)), ("2021-01-01", 1.5)),
        (table("Date,Volume", "{d},{swing}00"), ("2021-03-01", 100)),
        (with_line(table("Date,Close", "{d},1.5{n}"), 1, "2021-02-26,998"), ("2021-02-26", 998)),
    ],
    ids=["order", "months", "no price", "leap"],
)
def test_every_other_pasted_flag_works(cli, text, first):
    Path("a.csv").write_text(text)
    assert {ends(facts)[0] for facts in pasted(cli, "a.csv")} == {first}


@pytest.mark.parametrize("bad", ["2021-03-03,-4", "2021-03-03,99", "2021-03-04,12x", "2021-0x-03,5", "2021-02-30,5"])
@pytest.mark.parametrize("place", [1, 4, 30])
@pytest.mark.parametrize("is_shuffled", [False, True])
def test_the_stretch_that_a_refusal_offers_has_no_fault(bad, place, is_shuffled):
    header, *lines = table("Date,Close", "{d},{c}").splitlines()
    if is_shuffled:
        np.random.default_rng(1).shuffle(lines)
    Path("a.csv").write_text(with_line("\n".join([header, *lines]), place, bad))
    with pytest.raises(InputError) as refusal:
        read_prices("a.csv")
    first, last = map(date.fromisoformat, re.search(r"--from (\S+) --to (\S+)$", str(refusal.value)).groups())
    series = read_prices("a.csv", period=(first, last))
    assert series.dates.tolist() == [day for day in DAYS if first <= day <= last]
    assert len(series.dates) >= len(DAYS) // 2 - 1


def test_calibrate_offers_its_own_flag_for_the_last_day(cli):
    Path("a.csv").write_text(table("Date,Close", "{d},{c}") + "\n2021-04-26,-4")
    (remedy,) = re.findall(r"--from \S+ --until \S+", " ".join(cli("calibrate", "--to", "a.csv").stderr.split()))
    # A wrong ending stops it after the prices are read, and before the long work.
    assert ".toml" in cli("calibrate", "--to", "a.csv", *remedy.split(), "-o", "a.png").stderr


def test_a_pasted_sheet_is_read(cli):
    book = openpyxl.Workbook()
    for name in ("Dow Jones", "Other"):
        sheet = book.create_sheet(name)
        for row in zip(DAYS, CLOSES, strict=True):
            sheet.append(row)
    book.save("a.xlsx")
    assert ends(pasted(cli, "a.xlsx")[0])[0] == (str(DAYS[0]), CLOSES[0])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (table("日期,收盤價", "110/{d:%m/%d},{c}"), {}, "Taiwan's calendar"),
        (table("Datum;Cijena", "{d.day}. ožujka {d.year};{c}"), {}, "no month called 'ožujka'"),
        (table("Date,Close", "{d},{c}"), {"date_format": "%d.%m.%Y"}, "does not need"),
        (table("Date,Close", "{d:%d/%m/%Y},{c}"), {"date_order": "mdy"}, "does not exist in the order mdy"),
        (table("Date,Close", "{d},0"), {}, "only zeros"),
        (table("Date,Close", "00:00:00,{c}"), {}, "before 1900"),
        ("Date,Close,Change %", {}, "none of its columns is made of numbers"),
        ('{"close": [' + "1.5, " * 30_000 + "]}", {}, "JSON"),
    ],
    ids=["calendar", "month", "pattern", "order", "zeros", "lost dates", "header alone", "JSON"],
)
def test_the_real_cause_is_named(text, options, cause):
    Path("a.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read_prices("a.csv", PriceFormat(**options))
