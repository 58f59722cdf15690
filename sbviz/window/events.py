"""Routing SDL's events to commands, the sliders and the mouse."""

from pathlib import Path

import pygame

from sbviz.window.commands import HANDLERS, REPEATING
from sbviz.window.keyboard import key_name
from sbviz.window.session import Session

_KEY_REPEAT_MS = 350, 70
_MOUSE_EVENTS = pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP


class Router:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._keys_down: set[int] = set()
        self.is_hidden = False  # the window
        pygame.key.set_repeat(*_KEY_REPEAT_MS)

    def take(self, events: list[pygame.event.Event]) -> None:
        session = self._session
        for event in events:
            with session.surviving():
                session.messages.say(self._handle(event))
        if any(event.type == pygame.MOUSEMOTION for event in events):
            with session.surviving():
                self._follow_pointer()

    def _handle(self, event: pygame.event.Event) -> str:
        session = self._session
        if event.type in _MOUSE_EVENTS:
            session.mouse.appear_at(session.screen.to_pixels(event.pos))
        match event.type:
            case pygame.QUIT | pygame.WINDOWCLOSE:
                return session.quit()
            case pygame.KEYDOWN:
                return self._press_key(event)
            case pygame.KEYUP:
                self._keys_down.discard(event.key)
                session.shuttle.release({pygame.K_LEFT: -1, pygame.K_RIGHT: 1}.get(event.key, 0))
            case pygame.WINDOWMINIMIZED | pygame.WINDOWHIDDEN:
                self.is_hidden = True
            case pygame.WINDOWRESTORED | pygame.WINDOWMAXIMIZED | pygame.WINDOWSHOWN | pygame.WINDOWFOCUSGAINED:
                self.is_hidden = False
            case pygame.WINDOWFOCUSLOST:
                self._keys_down.clear()
                session.shuttle.release()
                session.mouse.let_go(session.player)
            case pygame.MOUSEBUTTONDOWN if event.button == 1:
                return self._press_mouse()
            case pygame.MOUSEBUTTONUP if event.button == 1:
                self._follow_pointer()
                session.sliders.release()
                return session.mouse.release(session.player, session.frame)
            case pygame.MOUSEWHEEL if event.y:
                return session.mouse.turn_wheel(session.player, event.y)
            case pygame.DROPFILE:
                return session.take_dropped(Path(event.file))
        return ""

    def _press_key(self, event: pygame.event.Event) -> str:
        session, name, is_repeat = self._session, key_name(event), event.key in self._keys_down
        self._keys_down.add(event.key)
        if session.is_blank and name in ("PageDown", "PageUp"):
            return session.toggle_blank()  # as in a slide show: back to the step that was hidden
        if (said := session.sliders.key(session.player, name)) is not None:
            return said
        handler = HANDLERS.get(name) or HANDLERS.get(name.removeprefix("Shift+"))
        return handler(session) if handler and (not is_repeat or name in REPEATING) else ""

    def _press_mouse(self) -> str:
        session, point = self._session, self._session.mouse.point
        if not session.frame:
            return ""
        if session.is_blank or session.shows_help:
            return session.close_overlays()
        if session.sliders.covers(*point):
            return session.sliders.press(session.player, *point)
        return session.mouse.press(session.player, session.frame)

    def _follow_pointer(self) -> None:
        session = self._session
        session.sliders.drag(session.player, session.mouse.point[0])
        session.mouse.move(session.player)
