"""A lecture's slides, and the way from each to the next and the previous."""

from collections.abc import Iterator
from dataclasses import dataclass

from sbviz.errors import InputError
from sbviz.scene import actions
from sbviz.scene.format import Action, LectureStep, Patch, Scene

# For a question in a film.
_LEAST_SECONDS = 4.0
_LETTERS_A_SECOND = 14


@dataclass(frozen=True)
class Slide:
    """What shows between two clicks: a step, or its question or its answer."""

    scene: Scene
    number: int  # of the step, from 0
    is_answer: bool = False

    @property
    def step(self) -> LectureStep:
        return self.scene.steps[self.number]

    @property
    def awaits_click(self) -> bool:
        return self.step.has_two_clicks and not self.is_answer

    @property
    def waits_to_move(self) -> bool:
        return self.awaits_click and self.step.still

    @property
    def stands_still(self) -> bool:
        """Whether the step itself stops the run at some point."""
        return self.waits_to_move or any(action.pause for action in self.step.actions)

    @property
    def caption(self) -> str:
        if self.is_answer:
            return self.step.caption
        return self.step.question or self.step.caption

    @property
    def view(self) -> Patch:
        return self.step.view | (self.step.reveal if self.is_answer else {})

    @property
    def seconds(self) -> float:
        """How long a film stays on this slide."""
        if self.awaits_click:
            return max(_LEAST_SECONDS, len(self.caption) // _LETTERS_A_SECOND)
        return self.step.seconds

    @property
    def label(self) -> str:
        return f"{self.number + 1} / {len(self.scene.steps)}"

    @property
    def script(self) -> list[Action]:
        """The actions that lead to this slide from anywhere, beginning with a restart."""
        return actions.step_actions(self.scene, self.step, answered=self.is_answer)

    def shortcut_from(self, other: "Slide | None") -> Action | None:
        """The action that turns from a question to its answer, or back, while the run goes on.

        None if the step must begin anew, as it must on the way back to a question that stands still.
        """
        if not other or other.number != self.number or other.is_answer == self.is_answer:
            return None
        if self.is_answer:
            return actions.answer(self.step)
        if self.step.still:
            return None
        question_view = self.script[0].view
        changed_keys = actions.answer(self.step).view
        return Action(view={key: question_view[key] for key in changed_keys})

    @property
    def next(self) -> "Slide | None":
        if self.awaits_click:
            return Slide(self.scene, self.number, is_answer=True)
        is_last = self.number + 1 == len(self.scene.steps)
        return None if is_last else Slide(self.scene, self.number + 1)

    @property
    def previous(self) -> "Slide | None":
        if self.is_answer:
            return Slide(self.scene, self.number)
        if self.number == 0:
            return None
        before = self.number - 1
        return Slide(self.scene, before, is_answer=self.scene.steps[before].has_two_clicks)


def slides_of(scene: Scene) -> Iterator[Slide]:
    slide = Slide(scene, 0) if scene.steps else None
    while slide:
        yield slide
        slide = slide.next


def check_step(scene: Scene, number: int) -> int:
    """Return a lecture step's number, counted from 1, or refuse it if the scene has no such step."""
    if not 1 <= number <= len(scene.steps):
        raise InputError(f"There is no step {number}: the scene has {len(scene.steps) or 'none'}.")
    return number
