"""Naming a key press the same way on any layout."""

import sys
import unicodedata
from string import digits

import pygame

_NAMED = {
    pygame.K_SPACE: "Space",
    pygame.K_UP: "↑",
    pygame.K_DOWN: "↓",
    pygame.K_LEFT: "←",
    pygame.K_RIGHT: "→",
    pygame.K_HOME: "Home",
    pygame.K_TAB: "Tab",
    pygame.K_PAGEDOWN: "PageDown",
    pygame.K_PAGEUP: "PageUp",
    pygame.K_ESCAPE: "Esc",
    pygame.K_RETURN: "Enter",
    pygame.K_KP_ENTER: "Enter",
    pygame.K_F5: "F5",
    pygame.K_F11: "F11",
    pygame.K_KP_PLUS: "+",
    pygame.K_KP_MINUS: "−",
    pygame.K_BACKSPACE: "Backspace",
    **{getattr(pygame, f"K_KP_{digit}"): digit for digit in digits},
    pygame.K_KP_PERIOD: ".",
}
ARROWS = "←", "→", "↑", "↓"
_SIGNS = {"+": "+", "=": "+", "-": "−", "?": "?", ".": ".", ",": ",", **{digit: digit for digit in digits}}
# A presenter remote sends the place that the period has on an English keyboard, whatever the layout.
_BY_PLACE = {pygame.KSCAN_PERIOD: ".", pygame.KSCAN_COMMA: ","}
_ALT_GR = pygame.KMOD_RALT | pygame.KMOD_MODE


def key_name(event: pygame.event.Event, typed: str) -> str:
    """The key as the table of commands spells it, such as "R", "Shift+E", "Ctrl+S" or "+", or else an empty string.

    `typed` is the character that the press produced. Digits and signs go by it, since layouts put them anywhere.
    """
    modifiers = getattr(event, "mod", 0)
    place = getattr(event, "scancode", 0)
    has_shift = bool(modifiers & pygame.KMOD_SHIFT)
    if modifiers & pygame.KMOD_LALT:
        return ""  # Alt+Tab is not for us
    if name := _NAMED.get(event.key):
        return f"Shift+{name}" if has_shift and name in ARROWS else name
    if typed in _SIGNS:
        return _SIGNS[typed]
    if modifiers & _ALT_GR:
        return ""  # it types another sign, such as @ on the German Q

    label = chr(event.key) if 0 < event.key <= sys.maxunicode else ""
    letter = _letter(label, place)
    if not letter:
        return "" if has_shift else _SIGNS.get(label) or _BY_PLACE.get(place, "")
    if modifiers & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
        return f"Ctrl+{letter}"
    return f"Shift+{letter}" if has_shift else letter


def _letter(label: str, place: int) -> str:
    if label and label.isascii():
        return label.upper() if label.isalpha() else ""
    if pygame.KSCAN_A <= place <= pygame.KSCAN_Z:  # on a layout without Latin letters
        return chr(ord("A") + place - pygame.KSCAN_A)
    return ""


def is_composing(event: pygame.event.Event) -> bool:
    """Whether an input method, as for Chinese, is collecting letters. A pending accent does not count."""
    return any(unicodedata.category(letter) in ("Ll", "Lu", "Lo") for letter in event.text)
