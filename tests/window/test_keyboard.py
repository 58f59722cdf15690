"""Key presses as SDL reports them on other layouts. test_real_window.py types on the layouts themselves."""

import pygame
import pytest
from pygame.event import Event

from sbviz.window.keyboard import key_name

SHIFT, ALT_GR = pygame.KMOD_LSHIFT, pygame.KMOD_RALT


@pytest.mark.parametrize(
    ("label", "place", "modifier", "typed", "name"),
    [
        pytest.param("7", pygame.KSCAN_7, SHIFT, "7", "7", id="French 7"),
        pytest.param("7", pygame.KSCAN_7, 0, "è", "7", id="French 7 without Shift"),
        pytest.param("6", pygame.KSCAN_6, 0, "-", "−", id="French minus"),
        pytest.param(":", pygame.KSCAN_PERIOD, 0, ":", ".", id="a remote on a French laptop"),
        pytest.param("0", pygame.KSCAN_0, SHIFT, "=", "+", id="German equals"),
        pytest.param("0", pygame.KSCAN_0, ALT_GR, "}", "", id="German brace"),
        pytest.param("q", pygame.KSCAN_Q, ALT_GR, "@", "", id="German at sign"),
        pytest.param("6", pygame.KSCAN_6, SHIFT, "", "", id="an accent that waits for its letter"),
        pytest.param("к", pygame.KSCAN_R, SHIFT, "К", "Shift+R", id="Russian R"),
    ],
)
def test_digits_and_signs_go_by_the_character_typed(label, place, modifier, typed, name):
    assert key_name(Event(pygame.KEYDOWN, key=ord(label), scancode=place, mod=modifier), typed) == name


def test_a_sign_that_is_typed_twice_between_two_frames_counts_twice(open_app):
    app = open_app()
    events = []
    for as_pygame_reports in ("=", "0"):
        key = {"key": pygame.K_0, "scancode": pygame.KSCAN_0, "mod": SHIFT, "unicode": as_pygame_reports}
        events += [Event(pygame.KEYDOWN, **key), Event(pygame.TEXTINPUT, text="="), Event(pygame.KEYUP, **key)]
    app.settle(*events)
    assert (app.player.view.speed, app.player.step) == (4, 100_000)


def test_a_held_russian_comma_repeats(open_app):
    app = open_app()
    key = {"key": pygame.K_PERIOD, "scancode": pygame.KSCAN_SLASH, "mod": SHIFT}
    app.settle(Event(pygame.KEYDOWN, **key), Event(pygame.TEXTINPUT, text=","), Event(pygame.KEYDOWN, **key))
    assert app.player.step == 100_002


@pytest.mark.parametrize(("pending", "stops"), [("ni", True), ("に", True), ("^", False)])
def test_an_input_method_is_switched_off_once_it_takes_letters(open_app, monkeypatch, pending, stops):
    app = open_app()
    calls = []
    monkeypatch.setattr(pygame.key, "stop_text_input", lambda: calls.append("stop"))
    app.settle(Event(pygame.TEXTEDITING, text=pending))
    assert bool(calls) == stops
