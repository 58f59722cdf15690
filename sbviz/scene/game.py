"""Which market the trading game is played on."""

import hashlib

from msgspec.structs import replace

from sbviz.errors import InputError
from sbviz.market.summary import Summary
from sbviz.scene.format import Market, Panel, Scene

ON_CHAIN: tuple[Panel, ...] = "chain", "game"
ON_MARKET: tuple[Panel, ...] = ("real-game",)


def on_real_market(scene: Scene) -> Scene:
    """Move a game from the chain to a real market. A take or a lecture stays as it is, having chosen its rounds."""
    if "game" not in scene.view.panels or scene.actions or scene.steps:
        return scene
    return replace(scene, view=replace(scene.view, panels=ON_MARKET))


def ends_on_real_market(scene: Scene) -> bool:
    choices = [action.view["panels"] for action in scene.actions if "panels" in action.view]
    return "real-game" in (choices[-1] if choices else scene.view.panels)


def _identity(market: Summary | None) -> Market:
    if market is None or market.series is None:
        return Market(name="djia")
    digest = hashlib.sha256(market.series.closes.astype("<f8").tobytes()).hexdigest()
    return Market(name=market.name, digest=digest[:12])


def _shows_real_round(take: Scene) -> bool:
    choices = [action.view["panels"] for action in take.actions if "panels" in action.view]
    # A take of a lecture step begins by replacing the panels of the step before, which are never seen.
    replaces_at_once = any("panels" in first.view and first.step <= take.opening_step for first in take.actions[:1])
    if not replaces_at_once:
        choices.append(take.view.panels)
    return any("real-game" in panels for panels in choices)


def naming_market(take: Scene, market: Summary | None) -> Scene:
    """The take with a note of the prices that its rounds were played on. None is the Dow."""
    return replace(take, market=_identity(market) if _shows_real_round(take) else Market())


def check_market(take: Scene, market: Summary | None) -> None:
    """Refuse other prices than those that the take names: the same trades would come to another score."""
    played = take.market
    if not played.name or played.digest == _identity(market).digest:
        return
    if not played.digest:
        raise InputError("This take's round was played on the built-in Dow. Leave out --prices.")
    trouble = "which are missing" if market is None else "and those given differ"
    raise InputError(
        f"This take's round was played on the prices '{played.name}', {trouble}. "
        "Give that file after --prices, with the flags that it had then."
    )
