import html
import re
from pathlib import Path

import numpy as np
from PIL import Image

import sbviz
from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.study.verdicts import distance, verdicts


def test_nine_figures_and_a_page_without_the_extra(cli, monkeypatch):
    monkeypatch.setattr(djia, "is_installed", lambda: False)
    assert cli("figures", "-o", "out").returncode == 0
    pictures, page = sorted(Path("out").glob("*.png")), Path("out/index.html").read_text(encoding="utf-8")
    assert len(pictures) == len(list(Path("out").glob("*.pdf"))) == page.count("data:image/png;base64") == 9
    assert all(np.array(Image.open(picture).convert("L")).std() > 10 for picture in pictures)
    assert not re.search(r'(src|href)="(?!data:)', page)
    assert 'volatility</td><td class="holds"' in page
    assert 'lag 1</td><td class="fails"' in page


def test_a_short_file_and_awkward_text_stay_harmless(cli):
    np.savetxt("_$a^{$ & b.csv", random_walk(50, 0.01, 1).closes)
    result = cli("figures", "-o", "out", "--days", 300, "--prices", "_$a^{$ & b.csv", "--set", "title=<script>")
    page = Path("out/index.html").read_text(encoding="utf-8")
    assert result.returncode == 0
    assert "<script>" not in page
    assert "_$a^{$ &amp; b.csv" in page
    assert "undecided" in page


def test_verdicts_follow_the_numbers():
    market, walk = djia.summary().facts, sbviz.stylized_facts(random_walk(20_677, 0.0116, 1))
    assert {verdict.word for verdict in verdicts(market, market)} == {"holds"}
    words = {verdict.claim: verdict.word for verdict in verdicts(walk, market)}
    assert (words["volatility"], words["fat tails: kurtosis"], words["gain-loss asymmetry, in days"]) == (
        "holds",
        "fails",
        "fails",
    )
    assert distance(market, market) == 0 < distance(walk, market)


def test_the_report_says_which_column_and_rows_it_used(cli):
    days = np.datetime64("2001-01-01") + np.arange(300)
    Path("a.csv").write_text(
        "Date,<b>Close\n" + "".join(map("{},{:.2f}\n".format, days, random_walk(300, 0.01, 1).closes))
    )
    cli("figures", "-o", "report", "--prices", "a.csv", "--from", "2001-01-11", "--days", 200)
    page = html.unescape(Path("report/index.html").read_text(encoding="utf-8").replace("<b>", "markup"))
    assert "from 2001-01-11 to 2001-10-27. Used column '<b>Close': 290 rows read from lines 12 to 301" in page
