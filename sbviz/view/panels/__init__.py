"""The panels. Each is a `PanelSpec` in one of these modules, and is found there."""

from importlib import import_module
from pkgutil import walk_packages

from sbviz.view.panel import PanelSpec


def _find_panels() -> dict[str, PanelSpec]:
    modules = [import_module(module.name) for module in walk_packages(__path__, f"{__name__}.")]
    found = {value for module in modules for value in vars(module).values() if isinstance(value, PanelSpec)}
    panels: dict[str, PanelSpec] = {}
    for panel in sorted(found, key=lambda panel: (panel.zone, panel.order, panel.name)):
        if panel.name in panels:
            raise ValueError(f"Two panels are named '{panel.name}'")
        panels[panel.name] = panel
    return panels


PANELS = _find_panels()  # by zone and order
