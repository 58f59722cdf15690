"""The figures as files, and one self-contained page that holds them with the numbers and the verdicts."""

import warnings
from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from string import Template

from matplotlib.figure import Figure

from sbviz.export import style
from sbviz.export.figures import FIGURES, Comparison, save_curves
from sbviz.export.tables import fact_rows
from sbviz.market.baselines import BASELINES
from sbviz.market.djia import PAPER_DAYS
from sbviz.market.fact_list import RULES
from sbviz.paint.mathematics import as_unicode
from sbviz.paint.theme import css
from sbviz.study.scoreboard import MODELS, SEED, Cell, scoreboard
from sbviz.study.verdicts import verdicts
from sbviz.system import outputs
from sbviz.system.progress import task

_Entry = tuple[str, str]  # a table cell's CSS class and its text

_MARKS = {True: ("holds", "✓\N{NO-BREAK SPACE}"), False: ("fails", "✗\N{NO-BREAK SPACE}"), None: ("", "")}

_PAPER = "https://arxiv.org/abs/1409.1748"
_MODELS = {  # each one's heading, and what it is
    "walk": ("Random walk", "Each day's change is drawn anew from a bell curve."),
    "fear": ("Fear factor", "Thirty shares move independently, except on rare days of fear, when all fall."),
    "garch": ("GARCH", "A formula fitted to the Dow, in which a large change makes the next ones larger."),
    "paper": ("paper", "The chain of blocks and springs with the paper's own settings."),
    "nearer-dow": (
        "nearer-dow",
        "The chain tuned to the Dow: a slower and wilder belt, and a smaller drop in friction.",
    ),
    "moody-belt": ("moody-belt", "The tuned chain on a belt that is given calm and stormy months."),
}


def write_report(comparison: Comparison, title: str, folder: Path) -> None:
    """Write each figure as PNG and PDF, and index.html."""
    name = escape(comparison.market.name)
    figures = list(_figures(comparison, folder))
    body = [
        f'<p>This report compares <a href="{_PAPER}">the spring-block model of Sándor and Néda (arXiv:1409.1748)</a> '
        f"with a market, {name}, and with three simple models that are given the market's volatility.</p>",
        *_provenance(comparison),
        *_verdicts(comparison),
        *_scoreboard(comparison),
        *_numbers(comparison),
        *figures,
    ]
    template = Template(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))
    colours = {name: css(getattr(style.THEME, name)) for name in ("text", "muted", "grid", "stuck", "alarm")}
    page = template.substitute(colours, title=escape(as_unicode(title)), body="\n".join(body))
    with outputs.replacing(folder / "index.html") as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")


def _table(kind: str, headings: list[str], rows: Iterable[tuple[str, list[_Entry]]]) -> Iterator[str]:
    """A row is its name as HTML, and its entries. Each entry carries its heading, which a phone shows above it."""
    corner, *columns = map(escape, headings)
    yield f'<table class="{kind}"><thead><tr><th>{"<th>".join([corner, *columns])}</thead>'
    for name, entries in rows:
        cells = (
            f'<td class="{css_class}" data-heading="{column}">{escape(text)}</td>'
            for column, (css_class, text) in zip(columns, entries, strict=True)
        )
        yield f'<tr><th scope="row">{name}</th>{"".join(cells)}</tr>'
    yield "</table>"


def _provenance(comparison: Comparison) -> list[str]:
    """Which column and rows of a price file were used, and whatever was assumed."""
    series = comparison.market.series
    if not series or not series.notes:
        return []
    period = "" if series.dates is None else f", from {series.dates[0]} to {series.dates[-1]}"
    return [f"<p>{escape(series.name + period)}. {escape(' '.join(series.notes))}</p>"]


def _verdicts(comparison: Comparison) -> Iterator[str]:
    yield "<h2>Where the model holds, and where it fails</h2>"
    rows = [
        (escape(verdict.claim), [(verdict.word, verdict.word), ("", verdict.evidence)])
        for verdict in verdicts(comparison.model.facts, comparison.market.facts)
    ]
    yield from _table("verdicts", ["Does the model have the market's…", "Verdict", "Evidence, and the rule"], rows)


def _score(cell: Cell) -> _Entry:
    css_class, mark = _MARKS[cell.matches]
    return css_class, mark + cell.text


def _scoreboard(comparison: Comparison) -> Iterator[str]:
    yield "<h2>The scoreboard</h2><p>Three simple models and three chains are set against the market.</p><ul>"
    yield from ("<li><b>{}</b>: {}</li>".format(*_MODELS[name]) for name in MODELS)
    yield "</ul>"
    rows = [
        (f"{escape(row.claim)}<small>A match: {escape(row.rule)}</small>", list(map(_score, row.cells)))
        for row in scoreboard(comparison.market.facts)
    ]
    yield from _table("numbers scores", ["", comparison.market.name, *(_MODELS[name][0] for name in MODELS)], rows)
    yield f"<p>Each model has {PAPER_DAYS:,} days with seed {SEED}. The rules are fixed, and the same for all.</p>"
    yield (
        "<p><b>Do not count the ticks.</b> A chain tuned to these rules passed nine of the ten, with a chart that "
        "nobody would take for a market's. Each row tests one thing, and a model that was fitted explains nothing.</p>"
    )
    traits = "; ".join(f"{rule.claim}, {rule.trait.words}" for _, rule in RULES.values() if rule.trait)
    yield f"<p>The lecture's board asks only whether a trait is there at all: {escape(traits)}.</p>"


def _numbers(comparison: Comparison) -> Iterator[str]:
    everyone = [comparison.model, comparison.market, *comparison.baselines]
    headings = ["", "In the paper", "Model", comparison.market.name, *(_MODELS[name][0] for name in BASELINES)]
    rows = [
        (escape(row.label), [("", text.replace("± ", "±\N{NO-BREAK SPACE}")) for text in (row.in_paper, *row.cells)])
        for row in fact_rows([summary.facts for summary in everyone])
    ]
    yield "<h2>The numbers</h2><p>± is one standard error. Horizons are in trading days.</p>"
    yield from _table("numbers", headings, rows)


def _figures(comparison: Comparison, folder: Path) -> Iterator[str]:
    """Write the figures' files, and yield the HTML that holds them."""
    yield "<h2>The figures</h2>"
    # matplotlib warns of empty axes and missing glyphs.
    with style.slide_style(), warnings.catch_warnings(action="ignore"), task("Figures") as progress:
        for number, (name, title, draw) in enumerate(FIGURES, 1):
            figure = Figure(layout="constrained")
            figure.suptitle(title)
            draw(figure, comparison)
            path = folder / f"figure-{number}-{name}.png"
            style.save(figure, path)
            figure.set_layout_engine("none")  # it is laid out by now
            style.save(figure, path.with_suffix(".pdf"))
            save_curves(figure, path.with_suffix(".csv"))
            progress(number, len(FIGURES))
            image = f'<img alt="{escape(title)}" src="data:image/png;base64,{b64encode(path.read_bytes()).decode()}">'
            yield f"<figure>{image}<figcaption>Figure {number}. {escape(title)}{_links(path)}</figcaption></figure>"


def _links(figure: Path) -> str:
    files = [file for suffix in (".png", ".pdf", ".csv") if (file := figure.with_suffix(suffix)).is_file()]
    return "".join(f' <a href="{file.name}">{file.suffix[1:].upper()}</a>' for file in files)
