"""Routing SDL's events to commands, the buttons, the sliders and the mouse."""

from pathlib import Path

import pygame

from sbviz.window import commands
from sbviz.window.buttons import Bar
from sbviz.window.keyboard import key_name
from sbviz.window.presenter import Presenter
from sbviz.window.session import Session

_KEY_REPEAT_MS = 350, 70
_MOUSE_EVENTS = pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP
_SHOWN_EVENTS = pygame.WINDOWRESTORED, pygame.WINDOWMAXIMIZED, pygame.WINDOWSHOWN, pygame.WINDOWFOCUSGAINED


class Router:
    def __init__(self, session: Session, presenter: Presenter | None) -> None:
        self._session = session
        self.presenter = presenter
        self.bar = Bar()
        self.is_hidden = False  # the picture's window
        self._keys_down: set[int] = set()
        pygame.key.set_repeat(*_KEY_REPEAT_MS)

    def take(self, events: list[pygame.event.Event]) -> None:
        session = self._session
        for event in events:
            with session.mishaps.survived("a key or a click"):
                session.messages.say(self._handle(event))
        if any(event.type == pygame.MOUSEMOTION for event in events):
            with session.mishaps.survived("a drag"):
                self._follow_pointer()

    def _handle(self, event: pygame.event.Event) -> str:
        session = self._session
        presenter = self.presenter if self.presenter and self.presenter.screen.owns(event) else None
        if event.type in _MOUSE_EVENTS:
            self._place_pointer(event.pos, presenter)
        match event.type:
            case pygame.WINDOWCLOSE if presenter:
                presenter.screen.close()
                self.presenter = None
            case pygame.QUIT | pygame.WINDOWCLOSE:
                return session.quit()
            case pygame.KEYDOWN:
                return self._press_key(event)
            case pygame.KEYUP:
                self._keys_down.discard(event.key)
                session.shuttle.release({pygame.K_LEFT: -1, pygame.K_RIGHT: 1}.get(event.key, 0))
            case pygame.WINDOWMINIMIZED | pygame.WINDOWHIDDEN if not presenter:
                self.is_hidden = True
            case shown if shown in _SHOWN_EVENTS and not presenter:
                self.is_hidden = False
            case pygame.WINDOWFOCUSLOST:
                self._keys_down.clear()
                session.shuttle.release()
                session.mouse.let_go(session.player)
            case pygame.MOUSEBUTTONDOWN if event.button == 1:
                return self._press_mouse(presenter)
            case pygame.MOUSEBUTTONUP if event.button == 1:
                self._follow_pointer()
                session.sliders.release()
                session.shuttle.release()
                return session.mouse.release(session.player, session.frame)
            case pygame.MOUSEWHEEL if event.y:
                return session.mouse.turn_wheel(session.player, event.y)
            case pygame.DROPFILE:
                return session.take_dropped(Path(event.file))
        return ""

    def _place_pointer(self, position: tuple[int, int], presenter: Presenter | None) -> None:
        """Over the presenter's preview, it acts on the picture."""
        session = self._session
        point = (presenter.screen if presenter else session.screen).to_pixels(position)
        if self.presenter:
            self.presenter.pointer = point if presenter else None
        session.mouse.appear_at(presenter.in_picture(point, session.canvas.size) if presenter else point)

    def _press_key(self, event: pygame.event.Event) -> str:
        name, is_repeat = key_name(event), event.key in self._keys_down
        self._keys_down.add(event.key)
        if not name or (is_repeat and name not in commands.REPEATING and not self._session.sliders.wants(name)):
            return ""
        return commands.press(self._session, name)

    def _press_mouse(self, presenter: Presenter | None) -> str:
        session, point = self._session, self._session.mouse.point
        if presenter and presenter.pointer and not session.shows_help:
            button = presenter.bar.button_at(presenter.pointer)
        else:
            button = None if session.is_blank or session.shows_help else self.bar.button_at(point)
        if button:
            session.asks_to_quit = False
            return commands.HANDLERS[button.key](session)
        if session.is_blank or session.shows_help or session.asks_to_quit:
            return session.close_overlays()
        if session.sliders.covers(*point):
            return session.sliders.press(session.player, *point)
        return session.mouse.press(session.player, session.frame) if session.frame and not session.has_laser else ""

    def _follow_pointer(self) -> None:
        session = self._session
        session.sliders.drag(session.player, session.mouse.point[0])
        session.mouse.move(session.player)
