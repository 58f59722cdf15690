"""The window's loop, fed with events."""

import pygame

from sbviz.window.app import App

_CODES = {"↑": "up", "↓": "down", "←": "left", "→": "right", "−": "-", "Esc": "escape", "Enter": "return"}
_CODES |= {"PageDown": "page down", "PageUp": "page up"}


class Driven(App):
    def __getattr__(self, name):
        return getattr(self.session, name)

    def settle(self, *events, seconds=0.0):
        self.advance(seconds, list(events))
        while self.player.busy:
            self.advance(0, [])

    def press(self, *names):
        for name in names:
            modifier, _, key = name.rpartition("+") if len(name) > 1 else ("", "", name)
            mod = {"": 0, "Shift": pygame.KMOD_LSHIFT, "Ctrl": pygame.KMOD_LCTRL}[modifier]
            code = pygame.key.key_code(_CODES.get(key, key.lower()))
            self.settle(*(pygame.event.Event(kind, key=code, mod=mod) for kind in (pygame.KEYDOWN, pygame.KEYUP)))
            if name == "Ctrl+S" and self.saver.share_filmed is None:  # a recording would never end
                self.saver.wait()

    def drag(self, start, end, seconds=0.0):
        self.settle(pygame.event.Event(pygame.MOUSEBUTTONDOWN, pos=start, button=1))
        self.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=end), seconds=seconds)
        self.settle(pygame.event.Event(pygame.MOUSEBUTTONUP, pos=end, button=1))

    def click(self, label):
        """Move to the bar, as a finger on a smart board does, and press a button."""
        self.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=self.frame.footer[:2]))
        (place,) = [place for button, place in self.router.bar.places.items() if label in button.label]
        self.drag(*[(place.centre_x, place.centre_y)] * 2, seconds=0.2)

    def drop(self, path):
        self.settle(pygame.event.Event(pygame.DROPFILE, file=str(path)))

    def play(self, frames):
        for _ in range(frames):
            self.settle(seconds=1 / 60)

    def block_point(self, block):
        track = self.frame.overview or self.frame.tracks[0]
        return float(track.xs(self.player.moment.chain.positions[block])), track.floor - 2

    def resize(self, size):
        if self.screen._window:
            self.screen._window.size = size
        else:
            pygame.display.set_mode(size, pygame.RESIZABLE)
        pygame.event.pump()
