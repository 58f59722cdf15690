"""Which step of a lecture is showing, and which come before and after."""

from dataclasses import dataclass

from sbviz.scene import actions
from sbviz.scene.format import Action, Scene, Step


@dataclass(frozen=True)
class Slide:
    """A place in a lecture."""

    scene: Scene
    number: int  # of the step, from 0

    @property
    def step(self) -> Step:
        return self.scene.steps[self.number]

    @property
    def script(self) -> list[Action]:
        return actions.step_actions(self.scene, self.step)

    def turned(self, by: int) -> "Slide | None":
        return Slide(self.scene, self.number + by) if 0 <= self.number + by < len(self.scene.steps) else None
