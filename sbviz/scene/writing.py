"""Writing scenes and takes."""

from collections.abc import Iterable
from pathlib import Path

import msgspec
import tomli_w
from msgspec.structs import replace

from sbviz.scene.format import FORMAT, Action, Scene
from sbviz.scene.schema import difference
from sbviz.system import outputs


def save_scene(scene: Scene, path: Path) -> None:
    SceneWriter(path).save(scene)


class SceneWriter:
    """Saves a scene again and again as it grows, spelling out only the actions that are new."""

    def __init__(self, path: Path, comment: str = "") -> None:
        self.path = path
        self._heading = f"# {comment}\n" if comment else ""
        self._actions: tuple[Action, ...] = ()
        self._texts: list[str] = []

    def save(self, scene: Scene) -> None:
        unchanged = 0
        for old, new in zip(self._actions, scene.actions, strict=False):
            if old is not new:
                break
            unchanged += 1
        self._texts[unchanged:] = map(_action_text, scene.actions[unchanged:])
        self._actions = scene.actions
        with outputs.replacing(self.path) as scratch:
            scratch.write_text(self._heading + _joined(scene, self._texts), encoding="utf-8", errors="replace")


def _joined(scene: Scene, action_texts: Iterable[str]) -> str:
    always = {"format": FORMAT, "title": scene.title, "seed": scene.seed}
    data = always | msgspec.to_builtins(replace(scene, actions=()))
    head = {key: value for key, value in data.items() if value != {} and key != "actions"}
    return "\n".join([tomli_w.dumps(head), *action_texts])


def _action_text(action: Action) -> str:
    """An action in dotted keys. tomli_w would give each of its tables a header of its own."""
    data = {"step": action.step} | difference(action, Action())
    return "[[actions]]\n" + _dotted(data)


def _dotted(table: dict[str, object], prefix: str = "") -> str:
    lines = []
    for key, value in table.items():
        if value and isinstance(value, dict):
            lines.append(_dotted(value, f"{prefix}{key}."))
        elif value == {}:
            lines.append(f"{prefix}{key} = {{}}\n")
        else:
            lines.append(prefix + tomli_w.dumps({key: value}))
    return "".join(lines)
