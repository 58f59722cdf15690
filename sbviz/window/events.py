"""Routing SDL's events to commands, the buttons, the sliders and the mouse."""

from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import pygame

from sbviz.window import commands, game
from sbviz.window.buttons import Bar
from sbviz.window.keyboard import is_composing, key_name
from sbviz.window.presenter import Presenter
from sbviz.window.session import Help, Session
from sbviz.window.winding import BACK, FORWARD

_WINDING_KEYS = {pygame.K_LEFT: BACK, pygame.K_RIGHT: FORWARD}
_MOUSE_EVENTS = pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP
_HIDDEN_EVENTS = pygame.WINDOWMINIMIZED, pygame.WINDOWHIDDEN
# A key or a click in a window also proves that it shows, should the system fail to say so.
_SHOWN_EVENTS = (
    pygame.WINDOWRESTORED,
    pygame.WINDOWMAXIMIZED,
    pygame.WINDOWSHOWN,
    pygame.WINDOWFOCUSGAINED,
    pygame.KEYDOWN,
    pygame.MOUSEBUTTONDOWN,
)


class Router:
    def __init__(self, session: Session, presenter: Presenter | None) -> None:
        self._session = session
        self.presenter = presenter
        self.bar = Bar()
        self.is_hidden = False  # whether the picture's window is minimized
        self._keys_down: dict[int, str] = {}  # the name of each, by its code
        with suppress(pygame.error):  # held keys then act only once
            pygame.key.set_repeat(350, 70)

    def take(self, events: list[pygame.event.Event]) -> None:
        session = self._session
        for event, following in pairwise([*events, pygame.event.Event(pygame.NOEVENT)]):
            if event.type == pygame.KEYDOWN:
                # pygame's own `unicode` is wrong for a key that is pressed twice between two frames.
                event.typed = following.text if following.type == pygame.TEXTINPUT else ""
            with session.mishaps.survived("a key or a click"):
                session.messages.say(self._handle(event))
        if any(event.type == pygame.MOUSEMOTION for event in events):
            with session.mishaps.survived("a drag"):
                self._follow_pointer()

    def _handle(self, event: pygame.event.Event) -> str:
        if self._session.screen.owns(event):
            return self._handle_in_picture(event)
        if self.presenter and self.presenter.screen.owns(event):
            return self._handle_in_presenter(event, self.presenter)
        return self._handle_anywhere(event)

    def _handle_in_picture(self, event: pygame.event.Event) -> str:
        if event.type == pygame.WINDOWCLOSE:
            return self._session.quit()
        if event.type in _HIDDEN_EVENTS:
            self.is_hidden = True
        elif event.type in _SHOWN_EVENTS:
            self.is_hidden = False
        if event.type in _MOUSE_EVENTS:
            return self._handle_mouse(event, None)
        return self._handle_anywhere(event)

    def _handle_in_presenter(self, event: pygame.event.Event, presenter: Presenter) -> str:
        if event.type == pygame.WINDOWCLOSE:
            self.presenter = None
            presenter.screen.close()
            return ""
        if event.type in _MOUSE_EVENTS:
            return self._handle_mouse(event, presenter)
        return self._handle_anywhere(event)

    def _handle_anywhere(self, event: pygame.event.Event) -> str:
        """Handle an event whose meaning does not depend on the window that it came from."""
        session = self._session
        match event.type:
            case pygame.QUIT:
                return session.quit()
            case pygame.KEYDOWN:
                return self._press_key(event)
            case pygame.KEYUP:
                self._keys_down.pop(event.key, None)
                if event.key in _WINDING_KEYS:
                    session.winding.release(_WINDING_KEYS[event.key])
            case pygame.TEXTEDITING if is_composing(event):
                pygame.key.stop_text_input()  # or the input method would swallow every key
            case pygame.WINDOWFOCUSLOST:
                self._keys_down.clear()
                session.winding.release()
                session.mouse.let_go(session.player)
            case pygame.MOUSEBUTTONUP if event.button == pygame.BUTTON_LEFT:
                return self._release_mouse()
            case pygame.MOUSEWHEEL if event.y:
                return session.mouse.turn_wheel(session.player, event.y)
            case pygame.DROPFILE:
                return session.take_dropped(Path(event.file))
        return ""

    def _handle_mouse(self, event: pygame.event.Event, presenter: Presenter | None) -> str:
        """`presenter` is given if the event is in its window."""
        self._place_pointer(event.pos, presenter)
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            return self._press_mouse(presenter)
        return self._handle_anywhere(event)

    def _place_pointer(self, position: tuple[int, int], presenter: Presenter | None) -> None:
        """A pointer on the presenter's preview acts on the same place in the picture."""
        session = self._session
        if presenter:
            presenter.pointer = presenter.screen.to_pixels(position)
            session.mouse.appear_at(presenter.in_picture(presenter.pointer, session.canvas.size))
            return
        if self.presenter:
            self.presenter.pointer = None
        session.mouse.appear_at(session.screen.to_pixels(position))

    def _press_key(self, event: pygame.event.Event) -> str:
        is_repeat = event.key in self._keys_down
        name = self._keys_down.setdefault(event.key, key_name(event, event.typed))
        may_repeat = name in commands.REPEATING or self._session.sliders.wants(name)
        if not name or (is_repeat and not may_repeat):
            return ""
        return commands.press(self._session, name)

    def _pointed_button(self, presenter: Presenter | None) -> commands.Button | None:
        session = self._session
        if session.help:
            return None
        if presenter and presenter.pointer:
            return presenter.bar.button_at(presenter.pointer)
        return None if session.is_blank else self.bar.button_at(session.mouse.point)

    def _press_mouse(self, presenter: Presenter | None) -> str:
        session = self._session
        point = session.mouse.point
        if session.help is Help.FIRST_KEYS:
            return session.toggle_help()  # so that a mouse alone reaches every key
        if presenter and not session.help and presenter.press_clock():
            return ""
        if button := self._pointed_button(presenter):
            session.asks_to_quit = False
            return commands.HANDLERS[button.key](session)
        if session.is_blank or session.help or session.asks_to_quit:
            return session.close_overlays()
        if session.sliders.covers(*point):
            return session.sliders.press(session.player, *point)
        if session.has_laser or not session.frame:
            return ""
        if session.player.round:
            return game.trade(session.player)
        return session.mouse.press(session.player, session.frame)

    def _release_mouse(self) -> str:
        session = self._session
        self._follow_pointer()
        session.sliders.release()
        session.winding.release()
        return session.mouse.release(session.player, session.frame)

    def _follow_pointer(self) -> None:
        session = self._session
        session.sliders.drag(session.player, session.mouse.point[0])
        session.mouse.move(session.player)
