"""The operating system's window, under pygame-ce or classic pygame.

A display can be lost for a while, as after sleep or when a cable is pulled. Once a window is open, no such failure
leaves this class: it is kept in `trouble`, and the last known size and rate stand in.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
        self.is_fullscreen = False
        self.has_vsync = offers_vsync()
        self.trouble: str | None = None  # SDL's last complaint
        self.is_lost = False  # from a failure until a picture shows again
        self._display = display
        self._windowed_size = size or known[display].window_size
        self._last_size = self._windowed_size
        self._last_rate = known[display].refresh_rate
        self._window: pygame.Window | None = None
        try:
            self._open(title)
        except pygame.error as error:
            raise RunError(f"Could not open a window: {error}. 'sbviz record' needs none.") from None
        with self._attempt():
            pygame.key.start_text_input()  # only then does SDL tell which character a key types
        with self._attempt():
            if fullscreen:
                self._set_fullscreen(True)
            elif display and pygame.display.get_driver() == "wayland":
                self._visit_full_screen()

    @classmethod
    def second(cls, display: int, title: str) -> Self:
        """Open another window. It has no vsync, or its flips would hold up the first window's."""
        if not hasattr(pygame, "Window"):
            raise RunError("Classic pygame has only one window; pygame-ce has more.")
        known = displays()
        size = None
        if len(known) == 1:  # it must not hide the first window
            width, height = known[0].window_size
            size = width * 2 // 3, height * 2 // 3
        with without_vsync():
            return cls(size, display, title=title)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
        pygame.display.quit()

    def close(self) -> None:
        if self._window:
            with suppress(pygame.error):
                self._window.destroy()

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        try:
            yield
        except pygame.error as error:
            self.trouble = str(error) or "no reason given"
            self.is_lost = True

    def _open(self, title: str) -> None:
        if hasattr(pygame, "Window"):  # classic pygame lacks it, and with it HiDPI
            place = _CENTRED_ON_DISPLAY | self._display
            size = self._windowed_size
            self._window = pygame.Window(title, size, (place, place), resizable=True, allow_high_dpi=True)
            # This can make SDL build the window anew, which Wayland's full screen would not survive.
            self._window.get_surface()
        else:
            pygame.display.set_caption(title)
            self._set_fullscreen(False)

    def _visit_full_screen(self) -> None:
        """Wayland lets a program choose a display for full screen alone, but the window then stays there."""
        self._set_fullscreen(True)
        for _ in range(3):  # the compositor needs a few frames to move the window
            pygame.event.pump()
            self.surface.fill(0)
            self.flip()
        self._set_fullscreen(False)

    def _set_fullscreen(self, wanted: bool) -> None:
        if self._window and wanted:
            self._window.set_fullscreen(desktop=True)
        elif self._window:
            self._window.set_windowed()
        else:
            known = displays()
            display = self._display if self._display < len(known) else 0  # it may have been unplugged
            if wanted and known:
                pygame.display.set_mode(known[display].size, pygame.FULLSCREEN, display=display)
            else:
                pygame.display.set_mode(self._windowed_size, pygame.RESIZABLE, display=display)
        self.is_fullscreen = wanted

    def toggle_fullscreen(self) -> None:
        try:
            self._set_fullscreen(not self.is_fullscreen)
        except pygame.error as error:
            raise RunError(f"Could not switch full screen: {error}.") from None

    def owns(self, event: pygame.event.Event) -> bool:
        """Whether the event is this window's. SDL goes on sending a closed window's events, some naming none."""
        if self._window is None or not hasattr(event, "window"):
            return True
        return event.window is self._window

    def events(self) -> list[pygame.event.Event]:
        """The events of all windows since the last call."""
        with self._attempt():
            return pygame.event.get()
        return []

    @property
    def surface(self) -> pygame.Surface:
        """Raises pygame.error while the display is lost."""
        surface = self._window.get_surface() if self._window else pygame.display.get_surface()
        if surface is None:
            raise pygame.error("the window has no surface")
        return surface

    @property
    def size(self) -> tuple[int, int]:
        """The window's size in pixels."""
        with self._attempt():
            size = self.surface.get_size()
            if min(size) > 0:
                self._last_size = size
        return self._last_size

    @property
    def _size_in_points(self) -> tuple[int, int]:
        """The size in the mouse's units, each of which is several pixels on a HiDPI screen."""
        with self._attempt():
            if self._window and min(self._window.size) > 0:
                return self._window.size
        return self.size

    @property
    def refresh_rate(self) -> int:
        """The rate of the window's display. pygame does not say which that is, so it is guessed from the size."""
        known = displays()
        if known and self.has_vsync:
            self._last_rate = max(display.refresh_rate for display in known)  # the flip waits for the right one
        elif known:
            opened_on = known[min(self._display, len(known) - 1)]  # it may have been unplugged
            size = self._size_in_points
            filled = [display for display in (opened_on, *known) if display.size == size]
            self._last_rate = (filled[0] if filled else opened_on).refresh_rate
        return self._last_rate

    def to_pixels(self, point: tuple[int, int]) -> tuple[float, float]:
        scale = self.size[0] / self._size_in_points[0]
        return point[0] * scale, point[1] * scale

    def show_pointer(self, is_visible: bool) -> None:
        with suppress(pygame.error):
            pygame.mouse.set_visible(is_visible)

    def show(self, canvas: Canvas) -> None:
        self.show_surface(canvas.surface())

    def show_surface(self, picture: pygame.Surface) -> None:
        with self._attempt():
            self.surface.blit(picture, (0, 0))
            self.flip()
            self.is_lost = False

    def flip(self) -> None:
        (self._window or pygame.display).flip()
