"""Writing down what was done, as scenes that replay it."""

from dataclasses import dataclass

from msgspec.structs import replace

from sbviz.scene.actions import restart_into
from sbviz.scene.format import Action, Scene, View
from sbviz.scene.schema import difference


@dataclass(frozen=True)
class _Cue:
    step: int
    lands: int  # later than `step` for a jump ahead
    view: View


class Cues:
    """The changes of view and the jumps on the way to the present. What was rewound over drops out."""

    def __init__(self) -> None:
        self._cues: list[_Cue] = []

    def note(self, step: int, lands: int, view: View) -> None:
        step = min(step, lands)
        if self._cues and self._cues[-1].lands > step:
            self._cues = self._until(step)
        if lands > step or not self._cues or view != self._cues[-1].view:
            self._cues.append(_Cue(step, lands, view))

    def _until(self, step: int) -> list[_Cue]:
        return [_Cue(cue.step, min(cue.lands, step), cue.view) for cue in self._cues if cue.step <= step]

    def take(self, run: Scene, changes: list[Action], step: int) -> Scene:
        """A scene that plays `run` straight through to `step`."""
        script, view = list(changes), run.view
        for cue in self._until(step):
            jump = cue.lands if cue.lands > cue.step else None
            if cue.view != view or jump:
                script.append(Action(step=cue.step, goto=jump, view=difference(cue.view, view)))
            view = cue.view
        script = sorted([*script, Action(step=step)], key=lambda action: action.step)
        if script[0].step < run.opening_step:
            script.insert(0, Action(goto=script[0].step))
        return replace(run, actions=tuple(script))


class Journal:
    """Everything that happens during a recording, in order, pauses and rewinds included."""

    def __init__(self, run: Scene, opening: list[Action]) -> None:
        self._run = run
        self._actions = opening
        self._waited = 0.0  # the last wait, before rounding

    def add(self, action: Action) -> None:
        # A pause is written down as a wait, once it has lasted, and a search as the jump that it ends in.
        self._actions.append(replace(action, pause=None, wait=0.0, crash=False))

    def add_restart(self, action: Action, run: Scene) -> None:
        """Restarts are told relative to the run in which the recording began."""
        restart = restart_into(run, self._run)
        self.add(replace(restart, step=action.step, view=action.view, goto=action.goto, shuttle=action.shuttle))

    def wait(self, step: int, seconds: float) -> None:
        last = self._actions[-1]
        is_more = last == Action(step=step, wait=last.wait) and last.wait < 3600
        self._waited = seconds + (self._waited if is_more and last.wait else 0.0)
        self._actions[len(self._actions) - is_more :] = [Action(step=step, wait=round(self._waited, 6))]

    def take(self, step: int) -> Scene:
        return replace(self._run, actions=(*self._actions, Action(step=step)))
