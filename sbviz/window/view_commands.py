"""Choosing what the picture shows. Each function returns a few words on what it did."""

from sbviz.playback.lecture import Slide
from sbviz.playback.player import Player
from sbviz.scene.format import USUAL_PANELS, Action, Overlay, Panel
from sbviz.scene.schema import patched
from sbviz.view.panel import Zone
from sbviz.view.panels import PANELS

Panels = tuple[Panel, ...]

_WITH_STATISTICS: Panels = ("chain", "index", "distribution", "avalanches", "horizons")


def _with_closeup(panels: Panels) -> Panels:
    return panels if "closeup" in panels else (*panels, "closeup")


def switch_camera(player: Player) -> str:
    view = player.view
    is_untouched = not view.focus and view.zoom == 1
    follows_now = view.camera == "follow" and is_untouched and "closeup" in view.panels
    camera = "rows" if follows_now else "follow"
    player.do(Action(view={"camera": camera, "focus": 0.0, "zoom": 1.0, "panels": _with_closeup(view.panels)}))
    return "Every block, in rows" if follows_now else "The close-up follows the free end"


def toggle_panel(player: Player, panel: Panel, name: str) -> str:
    panels = player.view.panels
    if panel not in panels:
        player.do(Action(view={"panels": (*panels, panel)}))
        return f"{name} shown"
    others = tuple(other for other in panels if other != panel)
    player.do(Action(view={"panels": others or USUAL_PANELS}))
    return f"{name} hidden"


def toggle_overlay(player: Player, overlay: Overlay, name: str) -> str:
    view = player.view
    if overlay in view.overlays:
        others = tuple(other for other in view.overlays if other != overlay)
        player.do(Action(view={"overlays": others}))
        return f"{name} hidden"
    panels = _with_closeup(view.panels) if overlay == "forces" else view.panels
    player.do(Action(view={"overlays": (*view.overlays, overlay), "panels": panels}))
    return f"{name} shown"


def has_statistics(panels: Panels) -> bool:
    return any(PANELS[panel].zone is Zone.STATISTICS for panel in panels)


class StatisticsSwitch:
    """Shows the statistics, and then gives back the panels whose place they took."""

    def __init__(self) -> None:
        self._replaced: Panels = ()
        self._slide: Slide | None = None  # on which they were replaced

    def toggle(self, player: Player) -> str:
        if not has_statistics(player.view.panels):
            self._replaced = player.view.panels
            self._slide = player.slide
            player.do(Action(view={"panels": _WITH_STATISTICS}))
            return "Statistics: + makes the years pass faster"
        panels = self._replaced
        if not panels or player.slide is not self._slide:
            panels = patched(player.scene.view, player.slide.view if player.slide else {}).panels
        player.do(Action(view={"panels": USUAL_PANELS if has_statistics(panels) else panels}))
        return "Statistics hidden"
