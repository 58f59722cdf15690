"""Naming a key press the same way on any layout."""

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
_TYPED = {"+": "+", "=": "+", "-": "−", "?": "?", ".": ".", ",": ",", "0": "0"}
# With text input stopped, SDL does not say what Shift types. These are the English, French, German and
# Russian ways to the marks that are bound, by the key's own character and its place.
_SHIFTED = {"/": "?", ",": "?", "ß": "?", "7": "?", ";": ".", ".": ","}
_BY_PLACE = {pygame.KSCAN_0: "0", pygame.KSCAN_PERIOD: ".", pygame.KSCAN_COMMA: ","}
_FRENCH_MINUS = pygame.KSCAN_6  # SDL calls that key 6, as if Shift were down


def key_name(event: pygame.event.Event) -> str:
    """As the key table spells it, such as "R", "Shift+E", "Ctrl+S" or "+". Empty if it means nothing."""
    mods, place = getattr(event, "mod", 0), getattr(event, "scancode", 0)
    shift, own = bool(mods & pygame.KMOD_SHIFT), chr(event.key) if 0 < event.key < 0x110000 else ""
    if mods & pygame.KMOD_LALT:
        return ""  # Alt+Tab is not for us
    if event.key in _NAMED:
        return "Shift+" * (shift and _NAMED[event.key] in ARROWS) + _NAMED[event.key]
    letter = own.upper() if own.isascii() and own.isalpha() else ""
    if not letter and (not own or not own.isascii()) and pygame.KSCAN_A <= place <= pygame.KSCAN_Z:
        letter = chr(ord("A") + place - pygame.KSCAN_A)  # a layout without Latin letters
    if letter:
        return ("Ctrl+" if mods & (pygame.KMOD_CTRL | pygame.KMOD_GUI) else "Shift+" * shift) + letter
    typed = getattr(event, "unicode", "")
    if typed in _TYPED and typed != own:
        return _TYPED[typed]
    if shift and own in _SHIFTED:
        return _SHIFTED[own]
    if place == _FRENCH_MINUS and not shift and not _has_minus_key():
        return "−"
    if pygame.KSCAN_1 <= place <= pygame.KSCAN_9 and own not in _TYPED:
        return str(place - pygame.KSCAN_1 + 1)
    return _TYPED.get(own) or (own if own.isdigit() else _BY_PLACE.get(place, ""))


def _has_minus_key() -> bool:
    """Indexing a ScancodeWrapper by a key is pygame's only way to ask where the layout has it."""
    return bool(pygame.key.ScancodeWrapper(range(512))[pygame.K_MINUS])  # type: ignore[arg-type]
