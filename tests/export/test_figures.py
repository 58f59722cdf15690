import html
import re
from pathlib import Path

import numpy as np
from PIL import Image

import sbviz
from sbviz.export.style import THEME
from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.study.verdicts import distance, verdicts
from tests.helpers import save_roughly


def test_nine_figures_and_a_page_without_the_extra(cli, monkeypatch):
    monkeypatch.setattr(djia, "is_installed", lambda: False)
    assert cli("figures", "-o", "out").returncode == 0
    pictures, page = sorted(Path("out").glob("*.png")), Path("out/index.html").read_text(encoding="utf-8")
    assert len(pictures) == len(list(Path("out").glob("*.pdf"))) == page.count("data:image/png;base64") == 9
    assert all(np.array(Image.open(picture).convert("L")).std() > 10 for picture in pictures)
    sketch = np.array(Image.open(pictures[0]).convert("RGB")) @ [1 << 16, 1 << 8, 1]
    assert THEME.slipping in sketch and THEME.avalanche not in sketch  # as in the window
    assert not re.search(r'src="(?!data:)', page)
    assert 'volatility</th><td class="holds"' in page
    assert 'lag 1</th><td class="fails"' in page


def test_a_short_file_and_awkward_text_stay_harmless_and_the_report_says_what_it_used(cli, monkeypatch):
    monkeypatch.setattr("sbviz.export.style.save", save_roughly)
    days = np.datetime64("2001-01-01") + np.arange(60)
    rows = map("{},{:.2f}\n".format, days, random_walk(60, 0.01, 1).closes)
    Path("_$a^{$ & b.csv").write_text("Date,<b>Close\n" + "".join(rows))
    prices = "--prices", "_$a^{$ & b.csv", "--from", "2001-01-11"
    result = cli("figures", "-o", "out", "--days", 300, *prices, "--set", "title=<script>")
    page = Path("out/index.html").read_text(encoding="utf-8")
    assert result.returncode == 0
    assert "<script>" not in page and "<b>Close" not in page
    assert "_$a^{$ &amp; b.csv" in page
    assert "undecided" in page
    used = "from 2001-01-11 to 2001-03-01. Used column '<b>Close': 50 rows read from lines 12 to 61"
    assert used in html.unescape(page)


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
