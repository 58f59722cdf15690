"""Finding and reading scene files, and replacing their keys."""

import logging
import os
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from typing import Any

import msgspec

from sbviz.errors import InputError, suggest
from sbviz.scene import typos
from sbviz.scene.checks import check
from sbviz.scene.format import FORMAT, PHYSICS_TABLES, Action, Scene
from sbviz.scene.pictures import picture_troubles, with_pictures_in
from sbviz.scene.schema import convert, merged, nested, plain
from sbviz.scene.warnings import unused_belt_keys, warnings_of
from sbviz.system import inputs

MAX_MEGABYTES = 20
MAX_DEPTH = 12
MAX_ACTIONS = 1_000_000  # and lecture steps; no take that fits those megabytes has as many
_BLOCK_STEPS_AN_HOUR = 2 * 10**12  # roughly
# A user's own file beats a built-in name, except these: they have always meant the built-in scene.
_FIRST_SCENES = "paper", "butterfly", "constant-belt", "from-rest", "lecture", "nearer-dow", "one-block", "slow-belt"
SceneName = str | os.PathLike[str]

log = logging.getLogger(__name__)


def builtin_scenes() -> dict[str, Path]:
    package = Path(__file__).parent.parent
    installed = package / "_scenes"
    folder = installed if installed.is_dir() else package.parent / "scenes"
    paths = sorted(folder.glob("*.toml"), key=lambda path: (path.stem != "paper", path))
    return {path.stem: path for path in paths}


def means_builtin_scene(name: SceneName) -> bool:
    if not isinstance(name, str) or name not in builtin_scenes():
        return False
    return name in _FIRST_SCENES or not os.path.isfile(name)  # noqa: PTH113  (it never raises)


def is_scene_file(path: Path) -> bool:
    """Whether it ends in .toml, or in .toml.txt: Notepad adds that ending, and Windows then hides it."""
    return path.name.lower().removesuffix(".txt").endswith(".toml")


def find_scene(name: SceneName) -> Path:
    if means_builtin_scene(name):
        return builtin_scenes()[str(name)]
    path = Path(name)
    if os.path.lexists(path):
        return path
    for hidden_ending in (".txt", ".toml", ".toml.txt"):
        meant = f"{path}{hidden_ending}"
        if os.path.isfile(meant):  # noqa: PTH113
            raise InputError(f"There is no {path}, but there is {meant}: Windows hides such endings. Give that name.")
    if path.suffix or len(path.parts) > 1:
        return path
    raise InputError(f"There is no scene or file called '{name}'. {suggest(str(name), builtin_scenes())}")


def load_scene(name: SceneName = "paper", settings: Mapping[str, Any] | None = None, *, is_shown: bool = True) -> Scene:
    """Read a built-in scene or a TOML file. `settings` replaces keys, as in `{"chain.blocks": 10}`.

    A scene that is run for its numbers is not shown, so an action before the window's opening day gets no warning.
    """
    path = find_scene(name)
    data = inputs.read_bytes(path, "scene file", MAX_MEGABYTES)
    try:
        text, code_page = inputs.decode(data)
        scene = _parsed_unchecked(text)
        work = check(scene)
    except InputError as error:
        if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".zip"):
            raise InputError(f"{path}: this is no scene file. Prices go after --prices, or to 'sbviz stats'.") from None
        raise InputError(f"{path}: {error}") from None
    if warning := typos.warning_of(text):
        log.warning("%s: %s", path, warning)
    if code_page:
        log.warning("%s is not UTF-8, so it was read as %s. If text looks wrong, save it as UTF-8.", path, code_page)
    in_file = scene
    if settings:
        scene = _replaced(scene, settings)
        work = check(scene)
        warn_of_unused_keys(scene, settings)
    _warn_of_long_work(work)
    scene = with_pictures_in(path.parent, scene)
    for trouble in picture_troubles(scene):
        log.warning("%s: %s", path, trouble)
    warnings = warnings_of(scene, is_shown=is_shown)
    of_file = warnings_of(in_file) if settings and warnings else warnings
    for warning in warnings:
        log.warning("%s: %s", path if warning in of_file else "With these settings", warning)
    return scene


def _warn_of_long_work(block_steps: int) -> None:
    hours = block_steps / _BLOCK_STEPS_AN_HOUR
    if hours > 1:
        log.warning(
            "This scene's warm-up, or a jump in it, takes about %s hours of computing. To shorten that, set "
            "time.warmup_days, speed up the belt, or choose an earlier day.",
            f"{hours:,.1f}",
        )


def warn_of_unused_keys(scene: Scene, keys: Collection[str]) -> None:
    """Warn of keys that were set from outside the file, and that this kind of belt does not use."""
    if "belt.random" not in keys:
        belt_keys = [key.removeprefix("belt.") for key in keys if key.startswith("belt.")]
        for warning in unused_belt_keys(scene.belt, belt_keys):
            log.warning("%s", warning)


def remarks_on(scene: Scene) -> list[str]:
    """Warnings for the author of a scene that opens all the same."""
    return [*picture_troubles(scene), *warnings_of(scene)]


def _check_limits(text: str) -> None:
    """Refuse text that is too deep or too long to parse: a key of some thousand parts would take a gigabyte."""
    bare = typos.TEXTS.sub("x", text)
    listed_tables = sum(1 for _ in re.finditer(r"\[\[|[\[,][\sx]*+\{", bare))
    if listed_tables > MAX_ACTIONS:
        raise InputError(f"it has {listed_tables:,} actions and steps, but a scene can have {MAX_ACTIONS:,} at most.")
    has_deep_key = re.search(rf"(?:\.[ \t]*[\w-]++[ \t]*){{{MAX_DEPTH}}}", bare)
    depths = accumulate(1 if bracket[0] in "[{" else -1 for bracket in re.finditer(r"[][{}]", bare))
    if has_deep_key or any(depth > MAX_DEPTH for depth in depths):
        raise InputError(f"its keys or brackets are nested more than {MAX_DEPTH} deep, and no scene needs that.")


def parse_scene(text: str) -> Scene:
    scene = _parsed_unchecked(text)
    check(scene)
    return scene


def _parsed_unchecked(text: str) -> Scene:
    _check_limits(text)
    try:
        data = tomllib.loads(text)
    except ValueError as error:
        raise InputError(typos.explain(text, error)) from None
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise InputError(f"it has format {data['format']}, but this sbviz reads up to {FORMAT}. Upgrade sbviz.")
    return convert(data, Scene)


def with_settings(scene: Scene, settings: Mapping[str, Any]) -> Scene:
    if settings:
        scene = _replaced(scene, settings)
        check(scene)
    return scene


def _replaced(scene: Scene, settings: Mapping[str, Any]) -> Scene:
    data = msgspec.to_builtins(scene)
    restarts = [action for action in scene.actions if action.restart]
    for key, value in settings.items():
        if not isinstance(key, str) or key.count(".") >= MAX_DEPTH:
            raise InputError(f"There is no key {str(key)[:40]}….")
        if restarts and _sets_physics(restarts[-1], key):
            raise InputError(f"Setting {key} would do nothing: this take restarts with its own. Edit that action.")
        data = merged(data, nested(key, plain(value)))
    return convert(data, Scene)


def _sets_physics(restart: Action, key: str) -> bool:
    if key == "seed":
        return restart.seed is not None
    table, _, name = key.partition(".")
    return table in PHYSICS_TABLES and name in getattr(restart, table)


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML, or else plain text."""
    with_leading_zero = re.sub(r"^(-*)\.", r"\g<1>0.", text)
    for spelling in (text, text.lower(), with_leading_zero):
        with suppress(ValueError):
            _check_limits(spelling)
            return tomllib.loads(f"value = {spelling}")["value"]
    return text


def parse_settings(assignments: Iterable[str]) -> dict[str, Any]:
    settings = {}
    for assignment in assignments:
        key, equals, typed = (part.strip() for part in assignment.partition("="))
        if not (key and equals):
            raise InputError(f"--set needs KEY=VALUE, such as chain.blocks=10, not '{assignment}'.")
        value = parse_value(typed)
        wants_text = key in ("title", "view.caption", "view.picture") or key.startswith("words.")
        settings[key] = typed if wants_text and not isinstance(value, str) else value
    return settings
