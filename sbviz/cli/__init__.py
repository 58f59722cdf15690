"""The command line. Each command is a module with `configure` and `execute`, imported only when it is used."""

import errno
import logging
import os
import signal
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from importlib import import_module
from threading import current_thread, main_thread
from typing import NoReturn

from sbviz import files, libraries
from sbviz.cli import terminal
from sbviz.cli.meter import showing_progress
from sbviz.errors import InputError, RunError, reason

COMMANDS = {
    "scenes": "list the built-in scenes, or print one to copy",
    "run": "write the daily index as CSV",
    "record": "render a movie or a still, without a display",
    "stats": "the stylized facts of scenes, price files and markets",
    "figures": "redraw the paper's figures, with a report",
    "sweep": "vary scene keys over a grid and over seeds",
    "calibrate": "find the steps per day that match a market's volatility",
    "doctor": "check this computer before a lecture",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _dispatch(arguments: list[str]) -> None:
    name = arguments.pop(0) if arguments and arguments[0] in COMMANDS else None
    if name is None and arguments and not os.path.lexists(arguments[0]):
        near = get_close_matches(arguments[0], COMMANDS, n=1, cutoff=0.8)
        if near:
            raise InputError(f"There is no command or scene called '{arguments[0]}'. Did you mean '{near[0]}'?")
    command = import_module(f"sbviz.cli.{name or 'show'}")
    others = "other commands:\n" + "\n".join(f"  sbviz {each:<10} {does}" for each, does in COMMANDS.items())
    parser = _Parser(
        prog=f"sbviz {name or ''}".strip(),
        description=command.__doc__,
        epilog=None if name else others,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    command.configure(parser)
    command.execute(parser.parse_intermixed_args(arguments, Namespace(typed=arguments)))


def _is_closed_pipe(error: Exception) -> bool:
    """As after `| head`. Windows calls it an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and is_invalid)


@contextmanager
def _ending_gently() -> Iterator[None]:
    """A request to end is taken like Ctrl+C, so that files are finished and no scratch file stays behind."""

    def interrupt(number: int, _: object) -> None:
        raise KeyboardInterrupt(number)

    requests = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    # Only the main thread may ask, and nohup's wish stands.
    ours = [each for each in requests if signal.getsignal(each) == signal.SIG_DFL and current_thread() is main_thread()]
    for number in ours:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)


def main(arguments: Sequence[str] | None = None) -> int:
    terminal.prepare_streams()
    logging.basicConfig(format="sbviz: %(message)s")
    try:
        with libraries.explained(), files.noting_inputs(), showing_progress(), _ending_gently():
            _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except (InputError, RunError, OSError, MemoryError) as error:
        if _is_closed_pipe(error):
            return 0
        where = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
        terminal.say(f"sbviz: {where}{reason(error)}")
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt as stop:
        return 128 + int(stop.args[0] if stop.args else signal.SIGINT)
    finally:
        terminal.drop_unwritable()
    return 0
