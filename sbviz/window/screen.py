"""The operating system's window, under pygame-ce or classic pygame."""

import os
from typing import Self

import pygame

from sbviz.errors import InputError, RunError

_HINTS = {
    "SDL_WINDOWS_DPI_AWARENESS": "permonitorv2",
    "SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS": "0",  # a projector's full screen stays up beside the lecturer's notes
    "SDL_VIDEO_ALLOW_SCREENSAVER": "0",
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
}
_TITLE = "sbviz"
_CENTRED_ON_DISPLAY = 0x2FFF0000  # SDL's, plus the display's number


def has_display(*, accept_dummy: bool = False) -> bool:
    """Without a display, SDL quietly picks a driver whose windows nobody can see."""
    for name, value in _HINTS.items():
        os.environ.setdefault(name, value)
    if "DISPLAY" in os.environ:
        # On X11 a plain copy is quick everywhere, and OpenGL is slow wherever it is emulated.
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0" if "WAYLAND_DISPLAY" not in os.environ else "1")
    try:
        pygame.display.init()  # not pygame.init(), which a missing sound device can break
    except pygame.error:
        return False
    was_asked_for = accept_dummy and "SDL_VIDEODRIVER" in os.environ
    return was_asked_for or pygame.display.get_driver() not in ("offscreen", "dummy", "evdev")


class Screen:
    def __init__(self, size: tuple[int, int] | None, display: int = 0, *, fullscreen: bool = False) -> None:
        desktops = pygame.display.get_desktop_sizes()
        if not 0 <= display < len(desktops):
            raise InputError(f"There is no display {display}. --display goes from 0 to {len(desktops) - 1} here.")
        width, height = desktops[display]
        fit = min(1.0, 0.9 * width / 1920, 0.85 * height / 1080) if width < 3000 else 1.5
        self._size, self._display = size or (round(1920 * fit), round(1080 * fit)), display
        self.is_fullscreen = False
        self._window = None
        try:
            if hasattr(pygame, "Window"):  # classic pygame lacks it, and with it HiDPI
                place = _CENTRED_ON_DISPLAY | display
                self._window = pygame.Window(_TITLE, self._size, (place, place), resizable=True, allow_high_dpi=True)
            else:
                pygame.display.set_caption(_TITLE)
                self._set_mode()
        except pygame.error as error:
            raise RunError(f"Could not open a window: {error}. 'sbviz record' needs none.") from None
        if fullscreen:
            self.toggle_fullscreen()
        pygame.key.stop_text_input()  # or an input method would swallow the keys

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._window:
            self._window.destroy()
        pygame.display.quit()

    def _set_mode(self) -> None:
        size = pygame.display.get_desktop_sizes()[self._display] if self.is_fullscreen else self._size
        flags = pygame.FULLSCREEN if self.is_fullscreen else pygame.RESIZABLE
        pygame.display.set_mode(size, flags, display=self._display)

    def toggle_fullscreen(self) -> None:
        self.is_fullscreen = not self.is_fullscreen
        try:
            if not self._window:
                self._set_mode()
            elif self.is_fullscreen:
                self._window.set_fullscreen(desktop=True)
            else:
                self._window.set_windowed()
        except pygame.error as error:
            self.is_fullscreen = not self.is_fullscreen
            raise RunError(f"Could not switch full screen: {error}.") from None

    @property
    def surface(self) -> pygame.Surface:
        surface = self._window.get_surface() if self._window else pygame.display.get_surface()
        assert surface
        return surface

    def to_pixels(self, point: tuple[int, int]) -> tuple[float, float]:
        """The mouse counts in points, which on a HiDPI screen are several pixels."""
        scale = self.surface.get_width() / self._window.size[0] if self._window else 1.0
        return point[0] * scale, point[1] * scale

    def flip(self) -> None:
        (self._window or pygame.display).flip()
