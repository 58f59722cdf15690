"""The two ways that sbviz fails. Each message names the cause and the remedy."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """A scene, file or argument that cannot be used. The command line exits with 2."""


class RunError(RuntimeError):
    """A failure while running, such as crossed blocks or a full disk. The command line exits with 1."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or all of them if none is near."""
    choices = list(choices)
    spellings = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(word.casefold(), spellings, n=1)
    return f"Did you mean '{spellings[nearest[0]]}'?" if nearest else f"Choose from: {', '.join(choices)}."


def reason(error: BaseException) -> str:
    """The cause of a library's error, without its error number."""
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
