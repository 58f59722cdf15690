"""The command line. Each command is a module with `configure` and `execute`, imported only when it is used."""

import errno
import logging
import os
import signal
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from sbviz import __version__
from sbviz.cli import terminal
from sbviz.cli.progress_bars import showing_progress
from sbviz.errors import InputError, RunError, reason
from sbviz.system import inputs, interrupts, libraries

COMMANDS = {
    "scenes": "list the built-in scenes, or print one to copy",
    "run": "write the daily index as CSV",
    "record": "render a movie or a still, without a display",
    "page": "write one web page in which the chain runs live, for phones",
    "stats": "the stylized facts of scenes, price files and markets",
    "figures": "redraw the paper's figures, with a report",
    "sweep": "vary scene keys over a grid and over seeds",
    "calibrate": "find the steps per day that match a market's volatility",
    "doctor": "check this computer before a lecture",
}
# Any later command gives way to a user's file of its name, which the first release opened as a scene.
_FIRST_COMMANDS = "scenes", "run", "record", "stats", "figures", "sweep", "calibrate"


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _is_command(word: str) -> bool:
    if word not in COMMANDS:
        return False
    file = Path(word)
    # An empty file is no scene: the shell makes one for `sbviz doctor > doctor`.
    is_users_file = file.is_file() and file.stat().st_size > 0
    return word in _FIRST_COMMANDS or not is_users_file


def _refuse_typo(word: str) -> None:
    near = get_close_matches(word, COMMANDS, n=1, cutoff=0.8)
    if near and not os.path.lexists(word):
        raise InputError(f"There is no command or scene called '{word}'. Did you mean '{near[0]}'?")


def _dispatch(arguments: list[str]) -> None:
    name = None
    if arguments and _is_command(arguments[0]):
        name = arguments.pop(0)
    elif arguments:
        _refuse_typo(arguments[0])
    command = import_module(f"sbviz.cli.{name or 'show'}")
    others = "other commands:\n" + "\n".join(f"  sbviz {each:<10} {does}" for each, does in COMMANDS.items())
    parser = _Parser(
        prog=f"sbviz {name or ''}".strip(),
        description=command.__doc__,
        epilog=None if name else others,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    if name is None:
        parser.add_argument("--version", action="version", version=f"sbviz {__version__}")
    command.configure(parser)
    command.execute(parser.parse_intermixed_args(arguments, Namespace(typed=arguments)))


def _is_closed_pipe(error: Exception) -> bool:
    """Whether the reader has gone, as after `| head`. Windows calls that an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and is_invalid)


def main(arguments: Sequence[str] | None = None) -> int:
    terminal.prepare_streams()
    logging.basicConfig(format="sbviz: %(message)s")
    try:
        with libraries.explained(), inputs.noting_inputs(), showing_progress(), interrupts.ending_gently():
            _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except (InputError, RunError, OSError, MemoryError) as error:
        if _is_closed_pipe(error):
            return 0
        where = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
        terminal.say(f"sbviz: {where}{reason(error)}")
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt as stop:
        number = stop.args[0] if stop.args else signal.SIGINT
        return 128 + int(number)  # as a shell reports a signal
    finally:
        terminal.drop_unwritable()
    return 0
