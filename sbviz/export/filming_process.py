"""The second process that films a take for the window, while the take may still be growing.

Its input is pickles: a take, a path and a `Film`, then lists of further actions, and then None. It prints the
number of frames done, and last a message. If the input ends early, the window has gone or has given up waiting, and
filming stops at once.
"""

import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from queue import SimpleQueue
from threading import Event, Thread
from typing import BinaryIO

from sbviz.errors import InputError, RunError
from sbviz.export.film import write_movie
from sbviz.playback.player import Player
from sbviz.scene.format import Action, Scene
from sbviz.system import libraries, outputs

SIZE = 1920, 1080
FPS = 60
SAVED = "Saved"  # begins the message of a success


_Inbox = SimpleQueue[list[Action] | None]


def _take_input() -> BinaryIO:
    """Move it away from standard input. On Windows, loading a library waits for as long as a thread reads there."""
    pipe = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return pipe


def _listen(pipe: BinaryIO, inbox: _Inbox, is_abandoned: Event) -> None:
    """This runs on a thread, so that the window never waits for the pipe."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(pipe))
    is_abandoned.set()
    inbox.put(None)


def _follow(take: Scene, inbox: _Inbox, is_abandoned: Event) -> Iterator[Player]:
    """Yield the player at each frame, and wait whenever it has caught up with the window."""
    player = Player(take)
    player.tick(0)
    while True:
        yield player
        left = player.tick(1 / FPS, until_finished=True)
        while left > 1e-9 and not is_abandoned.is_set():
            news = inbox.get()
            if news is None and not is_abandoned.is_set():
                return
            player.add_to_script(news or ())
            left = player.tick(left, until_finished=True)
        if is_abandoned.is_set():
            raise RunError("Filming was stopped.")


def _say(line: object) -> None:
    with suppress(OSError):  # the window may have gone
        sys.stdout.buffer.write(f"{line}\n".encode(errors="replace"))
        sys.stdout.buffer.flush()


def main() -> None:
    pipe = _take_input()
    take, path, film = pickle.load(pipe)
    inbox: _Inbox = SimpleQueue()
    is_abandoned = Event()
    Thread(target=_listen, args=(pipe, inbox, is_abandoned), daemon=True).start()
    try:
        with libraries.explained():
            write_movie(_follow(take, inbox, is_abandoned), path, SIZE, Fraction(FPS), film, _say)
        _say(f"{SAVED} {outputs.with_size(path)}.")
    except (InputError, RunError) as error:
        _say(error)
    os._exit(0)  # Python cannot close its input while a thread reads it
