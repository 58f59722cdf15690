"""Flags that several commands share."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from datetime import date
from typing import TYPE_CHECKING, Any

from sbviz.cli.terminal import say_notes

if TYPE_CHECKING:
    from sbviz.market.summary import Summary
    from sbviz.scene.format import Scene
    from sbviz.study.sources import Sources

SOURCE = "a price file, djia, walk, fear, garch, a scene, or a CSV from 'sbviz run'"


def size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    if not match:
        raise ArgumentTypeError(f"'{text}' is not a size such as 1920x1080")
    return int(match[1]), int(match[2])


def number_from(low: float, high: float = math.inf, kind: type[float] = float) -> Callable[[str], float]:
    noun = "whole number" if kind is int else "number"
    limit = f"from {low:g} to {high:g}" if high < math.inf else f"from {low:g} up"

    def parse(text: str) -> float:
        with suppress(ValueError):
            value = kind(text)
            if low <= value <= high and value != math.inf:
                return value
        raise ArgumentTypeError(f"'{text}' is not a {noun} {limit}")

    return parse


def _date(day_of_year: str) -> Callable[[str], date]:
    """A parser of dates, which takes a year alone as the day `day_of_year`, such as "12-31", of that year."""

    def parse(text: str) -> date:
        is_year = len(text) == len("YYYY")
        try:
            return date.fromisoformat(f"{text}-{day_of_year}" if is_year else text)
        except ValueError:
            raise ArgumentTypeError(f"'{text}' is not a date such as 2008-09-15, or a year") from None

    return parse


def add_settings(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, metavar="N", help="another seed for the belt")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="replace a scene key, as in chain.blocks=10",
    )


def add_scene(parser: ArgumentParser) -> None:
    parser.add_argument("scene", nargs="?", default="paper", metavar="SCENE", help="a built-in name or a TOML file")
    add_settings(parser)


def add_look(parser: ArgumentParser) -> None:
    parser.add_argument("--size", type=size, metavar="WxH", help="in pixels")
    parser.add_argument("--theme", choices=["dark", "light"], help="default: dark, or a take's own")
    parser.add_argument("--text-size", type=number_from(0.85, 1.5), metavar="X", help="0.85 to 1.5")
    parser.add_argument("--panels", metavar="A,B", help="the panels to show, as in chain,index")


def add_price_format(parser: ArgumentParser, until: str = "--to") -> None:
    group = parser.add_argument_group("price files")
    group.add_argument("--from", dest="first", type=_date("01-01"), metavar="DATE", help="the first day, or a year")
    group.add_argument(until, dest="last", type=_date("12-31"), metavar="DATE", help="the last day, or a year")
    group.add_argument("--column", metavar="NAME", help="the prices' heading, or their column's number")
    group.add_argument("--symbol", metavar="NAME", help="the share, in a table of several")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    group.add_argument("--date-order", choices=["dmy", "mdy", "ymd"])
    group.add_argument("--date-format", metavar="PATTERN", help="as in %%d.%%m.%%Y")
    group.add_argument("--century", type=int, choices=[1800, 1900, 2000], help="of the oldest two-digit year")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")


def add_market(parser: ArgumentParser) -> None:
    parser.add_argument("--prices", metavar="SOURCE", help="a market to compare with, in place of the DJIA")
    add_price_format(parser)


def market_of(arguments: Namespace) -> "Summary | None":
    if not arguments.prices or sources_of(arguments).is_shipped(arguments.prices):
        return None
    market = sources_of(arguments).summary(arguments.prices)
    say_notes(market.name, market.notes)
    return market


def settings_of(arguments: Namespace) -> dict[str, Any]:
    from sbviz.scene.files import parse_settings

    settings = parse_settings(arguments.set)
    if arguments.seed is not None:
        settings["seed"] = arguments.seed
    if getattr(arguments, "panels", None) is not None:
        settings["view.panels"] = [panel.strip() for panel in arguments.panels.split(",")]
    return settings


def scene_of(arguments: Namespace, *, is_shown: bool = True) -> "Scene":
    from sbviz.scene.files import load_scene
    from sbviz.scene.game import on_real_market

    scene = load_scene(arguments.scene, settings_of(arguments), is_shown=is_shown)
    has_own_market = getattr(arguments, "prices", None) is not None
    return on_real_market(scene) if has_own_market else scene


def sources_of(arguments: Namespace, **others: Any) -> "Sources":
    from sbviz.market.prices import PriceFormat
    from sbviz.study.sources import Sources

    prices = PriceFormat(**{field.name: getattr(arguments, field.name) for field in fields(PriceFormat)})
    return Sources(prices=prices, first=arguments.first, last=arguments.last, **others)
