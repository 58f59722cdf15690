"""The computer's displays: starting SDL on them, and what each video driver needs."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pygame

_VSYNC = "SDL_RENDER_VSYNC"
_HINTS = {
    "SDL_WINDOWS_DPI_AWARENESS": "permonitorv2",
    "SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS": "0",  # a projector's full screen stays up beside the lecturer's notes
    "SDL_VIDEO_ALLOW_SCREENSAVER": "0",
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
    _VSYNC: "1",
}
_ACCELERATION = "SDL_FRAMEBUFFER_ACCELERATION"
_UNSEEN_DRIVERS = "offscreen", "dummy", "evdev"


@dataclass(frozen=True)
class Display:
    size: tuple[int, int]
    refresh_rate: int

    @property
    def window_size(self) -> tuple[int, int]:
        """16:9, clear of task bars and title bars. On a large desktop, a spring at rest is 50, 75 or 100 pixels."""
        width, height = self.size
        scale = min(0.9 * width / 1920, 0.85 * height / 1080)
        if scale > 1:
            scale = min(math.floor(2 * scale) / 2, 2)
        return round(1920 * scale), round(1080 * scale)


def displays() -> list[Display]:
    """All displays, in the order of their numbers. The list can be empty while a cable is out."""
    try:
        sizes = pygame.display.get_desktop_sizes()
        rates = [0] * len(sizes)
        if hasattr(pygame.display, "get_desktop_refresh_rates"):  # classic pygame lacks it
            rates = pygame.display.get_desktop_refresh_rates()
    except pygame.error:
        return []
    believed = [rate if rate >= 20 else 60 for rate in rates]  # some drivers report 0
    return [Display(size, rate) for size, rate in zip(sizes, believed, strict=False)]


def _has_graphics_card() -> bool:
    return any(Path("/dev/dri").glob("renderD*")) or Path("/dev/nvidiactl").exists()


def driver_hints(driver: str) -> dict[str, str]:
    """SDL's settings for drawing through the graphics card, which vsync needs. Cocoa and Wayland always do so."""
    if driver == "x11":
        return {_ACCELERATION: "1" if _has_graphics_card() else "0"}  # emulated OpenGL takes half a frame to flip
    return {_ACCELERATION: "1"} if driver == "windows" else {}


def offers_vsync() -> bool:
    is_seen = pygame.display.get_driver() not in _UNSEEN_DRIVERS
    return is_seen and "0" not in (os.environ.get(_ACCELERATION), os.environ.get(_VSYNC))


@contextmanager
def without_vsync() -> Iterator[None]:
    """Windows that are opened inside this block get no vsync."""
    usual = os.environ.get(_VSYNC, "1")
    os.environ[_VSYNC] = "0"
    try:
        yield
    finally:
        os.environ[_VSYNC] = usual


def _suggest(hints: dict[str, str]) -> None:
    for name, value in hints.items():
        os.environ.setdefault(name, value)


def has_display(*, accept_dummy: bool = False) -> bool:
    """Start SDL, and tell whether anybody could see its windows: without a display it opens invisible ones."""
    _suggest(_HINTS)
    try:
        pygame.display.init()  # not pygame.init(), which a missing sound device can break
    except pygame.error:
        return False
    _suggest(driver_hints(pygame.display.get_driver()))
    was_asked_for = accept_dummy and "SDL_VIDEODRIVER" in os.environ
    return was_asked_for or pygame.display.get_driver() not in _UNSEEN_DRIVERS
