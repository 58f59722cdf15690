"""The figures as files, and one self-contained page that holds them with the numbers and the verdicts."""

import warnings
from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from matplotlib.figure import Figure

from sbviz.export import style
from sbviz.export.figures import FIGURES, Comparison, save_curves
from sbviz.export.tables import fact_rows
from sbviz.market.djia import PAPER_DAYS
from sbviz.market.fact_list import RULES
from sbviz.paint.theme import css
from sbviz.study.scoreboard import MODELS, SEED, Cell, scoreboard
from sbviz.study.verdicts import verdicts
from sbviz.system import outputs
from sbviz.system.progress import task

_MARKS = {True: ("holds", "✓ "), False: ("fails", "✗ "), None: ("", "")}

_CSS = f"""
body {{ font: 18px/1.5 system-ui, sans-serif; color: {style.INK}; max-width: 66em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse; width: 100% }}
th, td {{ text-align: left; padding: .3em .6em; border-bottom: 1px solid {css(style.THEME.grid)} }}
.numbers td {{ font-variant-numeric: tabular-nums; white-space: nowrap }}
.holds {{ color: {style.BLUE}; font-weight: bold }}
.fails {{ color: {css(style.THEME.alarm)}; font-weight: bold }}
img {{ width: 100% }} figure {{ margin: 3em 0 }} div {{ overflow-x: auto }}
"""


def write_report(comparison: Comparison, title: str, folder: Path) -> None:
    """Write each figure as PNG and PDF, and index.html."""
    name = escape(comparison.market.name)
    figures = list(_figures(comparison, folder))
    page = [
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
        f"<title>{escape(title)}</title><style>{_CSS}</style><h1>{escape(title)}</h1>",
        f"<p>The spring-block model of Sándor and Néda (arXiv:1409.1748) against {name}, "
        "a geometric random walk, the fear-factor model and GARCH. The last three have the market's volatility.</p>",
        *_provenance(comparison),
        *_verdicts(comparison),
        *_scoreboard(comparison),
        *_numbers(comparison),
        *figures,
        "</html>",
    ]
    with outputs.replacing(folder / "index.html") as scratch:
        scratch.write_text("\n".join(page), encoding="utf-8", errors="replace")


def _row(cells: Iterable[str], tag: str = "td") -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _provenance(comparison: Comparison) -> list[str]:
    """Which column and rows of a price file were used, and whatever was assumed."""
    series = comparison.market.series
    if not series or not series.notes:
        return []
    period = "" if series.dates is None else f", from {series.dates[0]} to {series.dates[-1]}"
    return [f"<p>{escape(series.name + period)}. {escape(' '.join(series.notes))}</p>"]


def _verdicts(comparison: Comparison) -> Iterator[str]:
    yield "<h2>Where the model holds, and where it fails</h2><table>"
    yield _row(["Does the model have the market's…", "Verdict", "Evidence, and the rule"], "th")
    for verdict in verdicts(comparison.model.facts, comparison.market.facts):
        word = f'<td class="{verdict.word}">{verdict.word}</td>'
        yield f"<tr><td>{escape(verdict.claim)}</td>{word}<td>{escape(verdict.evidence)}</td></tr>"
    yield "</table>"


def _score(cell: Cell) -> str:
    css_class, mark = _MARKS[cell.matches]
    return f'<td class="{css_class}">{mark}{cell.text}</td>'


def _scoreboard(comparison: Comparison) -> Iterator[str]:
    yield '<h2>The scoreboard</h2><div><table class="numbers">'
    yield _row(["", comparison.market.name, *MODELS], "th")
    for row in scoreboard(comparison.market.facts):
        label = f"{escape(row.claim)}<br><small>A match: {escape(row.rule)}</small>"
        scores = "".join(map(_score, row.cells))
        yield f'<tr><td style="white-space: normal">{label}</td>{scores}</tr>'
    yield "</table></div>"
    yield f"<p>Each model has {PAPER_DAYS:,} days with seed {SEED}. The rules are fixed, and the same for all.</p>"
    yield (
        "<p><b>Do not count the ticks.</b> A chain tuned to these rules passed nine of the ten, with a chart that "
        "nobody would take for a market's. Each row tests one thing, and a model that was fitted explains nothing.</p>"
    )
    traits = "; ".join(f"{rule.claim}, {rule.trait.words}" for _, rule in RULES.values() if rule.trait)
    yield f"<p>The lecture's board asks only whether a trait is there at all: {escape(traits)}.</p>"


def _numbers(comparison: Comparison) -> Iterator[str]:
    everyone = [comparison.model, comparison.market, *comparison.baselines]
    yield '<h2>The numbers</h2><div><table class="numbers">'
    yield _row(["", "Paper", "Model", comparison.market.name, "Random walk", "Fear factor", "GARCH"], "th")
    for row in fact_rows([summary.facts for summary in everyone]):
        yield _row([row.label, row.in_paper, *row.cells])
    yield "</table></div><p>± is one standard error. Horizons are in trading days.</p>"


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
            yield f"<figure>{image}<figcaption>Figure {number}. {escape(title)}</figcaption></figure>"
