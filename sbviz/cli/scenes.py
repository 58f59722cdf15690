"""List the built-in scenes, or print one to copy and edit."""

import sys
from argparse import ArgumentParser, Namespace

from sbviz.errors import InputError, suggest


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the scene to print")


def execute(arguments: Namespace) -> None:
    from sbviz.playback.scenefile import builtin_scenes

    scenes = builtin_scenes()
    if arguments.name is None:
        for name, path in scenes.items():
            print(f"{name:<15}{path.read_text(encoding='utf-8').splitlines()[0].removeprefix('# ')}")
    elif arguments.name in scenes:
        sys.stdout.buffer.write(scenes[arguments.name].read_bytes())  # UTF-8, whatever the console's code page
    else:
        raise InputError(f"There is no built-in scene called '{arguments.name}'. {suggest(arguments.name, scenes)}")
