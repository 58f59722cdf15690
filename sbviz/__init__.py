"""Sándor and Néda's spring-block model of a stock index. What `__all__` lists is the public API."""

import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING

from sbviz.errors import InputError, RunError

if TYPE_CHECKING:
    from sbviz.api import ensemble, movie, read_prices, scenes, share_prices, simulate, still, trajectory
    from sbviz.market.facts import Facts, stylized_facts
    from sbviz.market.falls import Fall
    from sbviz.market.prices import PriceFormat
    from sbviz.market.series import Series
    from sbviz.scene.daily import Run
    from sbviz.scene.trajectory import Trajectory

__version__ = "1.2.0"

__all__ = [
    "Facts",
    "Fall",
    "InputError",
    "PriceFormat",
    "Run",
    "RunError",
    "Series",
    "Trajectory",
    "ensemble",
    "movie",
    "read_prices",
    "scenes",
    "share_prices",
    "simulate",
    "still",
    "stylized_facts",
    "trajectory",
]

if sys.platform == "win32":
    os.add_dll_directory(sys.prefix)  # where msvc-runtime puts the C++ runtime


def __getattr__(name: str) -> object:
    # On demand, so that `sbviz --help` need not wait for numba.
    if name in __all__:
        for home in ("sbviz.api", "sbviz.market.facts", "sbviz.market.falls"):
            module = import_module(home)
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'sbviz' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
