"""The pictures that a scene names. They lie beside its file, wherever the window is started."""

from collections.abc import Iterator
from pathlib import Path

from msgspec.structs import replace

from sbviz.errors import InputError
from sbviz.scene.format import Action, LectureStep, Patch, Scene
from sbviz.system.photos import check_photo


def with_pictures_in(folder: Path, scene: Scene) -> Scene:
    """The scene with full paths, so that a take saved in another folder finds them too."""
    if not _pictures(scene):
        return scene

    def placed(name: str) -> str:
        return str(folder.absolute() / name) if name else ""

    def in_patch(view: Patch) -> Patch:
        return view | {"picture": placed(view["picture"])} if "picture" in view else view

    def in_script(script: tuple[Action, ...]) -> tuple[Action, ...]:
        return tuple(replace(action, view=in_patch(action.view)) for action in script)

    def in_step(step: LectureStep) -> LectureStep:
        return replace(step, view=in_patch(step.view), reveal=in_patch(step.reveal), actions=in_script(step.actions))

    view = replace(scene.view, picture=placed(scene.view.picture))
    return replace(scene, view=view, actions=in_script(scene.actions), steps=tuple(map(in_step, scene.steps)))


def picture_troubles(scene: Scene) -> Iterator[str]:
    for name in _pictures(scene):
        try:
            check_photo(Path(name))
        except InputError as error:
            yield str(error)


def _pictures(scene: Scene) -> list[str]:
    names = (view.get("picture") for view in scene.views)
    return [name for name in dict.fromkeys(names) if name]
