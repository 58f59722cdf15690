"""The operating system's window, under pygame-ce or classic pygame."""

from typing import Self

import pygame

from sbviz.errors import InputError, RunError
from sbviz.paint.canvas import Canvas
from sbviz.window.displays import displays, offers_vsync, without_vsync

_CENTRED_ON_DISPLAY = 0x2FFF0000  # SDL's, plus the display's number


class Screen:
    def __init__(
        self, size: tuple[int, int] | None, display: int = 0, *, fullscreen: bool = False, title: str = "sbviz"
    ) -> None:
        known = displays()
        if not 0 <= display < len(known):
            raise InputError(f"There is no display {display}. --display goes from 0 to {len(known) - 1} here.")
        self._size, self._display = size or known[display].window_size, display
        self.is_fullscreen = False
        self.has_vsync = offers_vsync()
        self._window = None
        try:
            if hasattr(pygame, "Window"):  # classic pygame lacks it, and with it HiDPI
                place = _CENTRED_ON_DISPLAY | display
                self._window = pygame.Window(title, self._size, (place, place), resizable=True, allow_high_dpi=True)
                # This can make SDL build the window anew, which Wayland's full screen would not survive.
                self._window.get_surface()
            else:
                pygame.display.set_caption(title)
                self._set_mode()
        except pygame.error as error:
            raise RunError(f"Could not open a window: {error}. 'sbviz record' needs none.") from None
        if fullscreen:
            self.toggle_fullscreen()
        elif display and pygame.display.get_driver() == "wayland":
            self._visit_full_screen()
        pygame.key.stop_text_input()  # or an input method would swallow the keys

    def _visit_full_screen(self) -> None:
        """Wayland lets a program choose a display for full screen alone, but the window then stays there."""
        self.toggle_fullscreen()
        for _ in range(3):
            pygame.event.pump()
            self.surface.fill(0)
            self.flip()
        self.toggle_fullscreen()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
        pygame.display.quit()

    @classmethod
    def second(cls, display: int, title: str) -> Self:
        """It has no vsync, or its flips would hold up the first window's."""
        if not hasattr(pygame, "Window"):
            raise RunError("Classic pygame has only one window; pygame-ce has more.")
        with without_vsync():
            width, height = displays()[0].window_size
            # On a single display it must not hide the first window.
            return cls(None if len(displays()) > 1 else (width * 2 // 3, height * 2 // 3), display, title=title)

    def close(self) -> None:
        if self._window:
            self._window.destroy()

    def owns(self, event: pygame.event.Event) -> bool:
        return self._window is not None and getattr(event, "window", None) is self._window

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

    @property
    def refresh_rate(self) -> int:
        """pygame does not tell which display a window was dragged to, but a full screen's size does."""
        known = displays()
        if self.has_vsync:
            return max(display.refresh_rate for display in known)  # the flip itself waits for the right one
        size = self._window.size if self._window else self.surface.get_size()
        opened_on = known[min(self._display, len(known) - 1)]  # it may have been unplugged
        return next((display for display in (opened_on, *known) if display.size == size), opened_on).refresh_rate

    def to_pixels(self, point: tuple[int, int]) -> tuple[float, float]:
        """The mouse counts in points, which on a HiDPI screen are several pixels."""
        scale = self.surface.get_width() / self._window.size[0] if self._window else 1.0
        return point[0] * scale, point[1] * scale

    def show(self, canvas: Canvas) -> None:
        self.surface.blit(canvas.surface(), (0, 0))
        self.flip()

    def flip(self) -> None:
        (self._window or pygame.display).flip()
