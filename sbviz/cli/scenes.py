"""List the built-in scenes, or print one to copy and edit."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz.cli.terminal import say
from sbviz.errors import InputError, suggest
from sbviz.system import outputs


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the scene to print")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="copy it to a new file instead")


def execute(arguments: Namespace) -> None:
    from sbviz.scene.files import builtin_scenes

    scenes = builtin_scenes()
    if arguments.name is None and arguments.output is None:
        for name, path in scenes.items():
            first_line = path.read_text(encoding="utf-8").splitlines()[0]
            print(f"{name:<15}{first_line.removeprefix('# ')}")
        return
    name = arguments.name or "paper"
    if name not in scenes:
        raise InputError(f"There is no built-in scene called '{name}'. {suggest(name, scenes)}")
    if arguments.output is None:
        sys.stdout.buffer.write(scenes[name].read_bytes())  # UTF-8, whatever the console's code page
        return
    outputs.check_output(arguments.output)
    path = outputs.unused(arguments.output)  # an earlier copy may hold an evening's work
    with outputs.replacing(path) as scratch:
        scratch.write_bytes(scenes[name].read_bytes())
    say(f"Wrote {outputs.with_size(path)}")
