"""Writing down what was done, as scenes that replay it."""

from bisect import bisect_right
from dataclasses import dataclass

from msgspec.structs import replace

from sbviz.scene.actions import restart_into
from sbviz.scene.format import NO_SPOTLIGHT, Action, Scene, View
from sbviz.scene.schema import difference

_SHORTEST_WAIT = 1e-9  # seconds; anything less is a rounding error
_LONG_WAIT = 3600  # after which another begins, since the format limits each


@dataclass(frozen=True)
class _Stop:
    step: int
    landing: int  # later than `step` for a jump ahead
    view: View


class Itinerary:
    """The changes of view and the jumps on the way to the present. What was rewound over drops out."""

    def __init__(self) -> None:
        self._stops: list[_Stop] = []

    def note(self, departure: int, landing: int, view: View) -> None:
        step = min(departure, landing)
        if self._stops and self._stops[-1].landing > step:
            self._stops = self._until(step)
        is_jump = landing > step
        is_new_view = not self._stops or view != self._stops[-1].view
        if is_jump or is_new_view:
            self._stops.append(_Stop(step, landing, view))

    def _until(self, step: int) -> list[_Stop]:
        passed = (stop for stop in self._stops if stop.step <= step)
        return [_Stop(stop.step, min(stop.landing, step), stop.view) for stop in passed]

    def take(self, run: Scene, changes: list[Action], step: int, last_view: View) -> Scene:
        """A scene that plays `run` straight through to `step`, and ends in that view."""
        stops = [*self._until(step), _Stop(step, step, last_view)]
        script = list(changes)
        view = run.view
        for stop in stops:
            jump = stop.landing if stop.landing > stop.step else None
            if stop.view != view or jump:
                script.append(Action(step=stop.step, goto=jump, view=difference(stop.view, view)))
            view = stop.view
        for change in changes:
            # Replaying a change ends the slow motion, so bring back any that was asked for after the change was made.
            passed = bisect_right(stops, change.step, key=lambda stop: stop.step)
            peak, trough = stops[passed - 1].view.spotlight if passed else NO_SPOTLIGHT
            if change.moves_chain and change.step < trough * run.time.steps_per_day:
                script.append(Action(step=change.step, view={"spotlight": (peak, trough)}))
        script.append(Action(step=step))
        script.sort(key=lambda action: action.step)
        if script[0].step < run.opening_step:
            script.insert(0, Action(goto=script[0].step))
        return replace(run, actions=tuple(script))


class Journal:
    """Everything that happens during a recording, in order, pauses and rewinds included."""

    def __init__(self, run: Scene, opening: list[Action]) -> None:
        self._run = run
        self._actions = opening
        self._waited = 0.0  # the last wait, before rounding
        self._news = list(opening)

    def add(self, action: Action) -> None:
        # A pause is written down as a wait, once it has lasted, and a search as the jump that it ends in.
        self._actions.append(replace(action, pause=None, wait=0.0, crash=False))
        self._news.append(self._actions[-1])

    def add_restart(self, action: Action, run: Scene) -> None:
        """Add a restart into `run`, as its differences from the run in which the recording began."""
        restart = restart_into(run, self._run)
        self.add(replace(restart, step=action.step, view=action.view, goto=action.goto, shuttle=action.shuttle))

    def wait(self, step: int, seconds: float) -> None:
        if seconds <= _SHORTEST_WAIT:
            return
        self._news.append(Action(step=step, wait=seconds))
        last = self._actions[-1]
        only_waits_here = last == Action(step=step, wait=last.wait)
        extends_last_wait = only_waits_here and last.wait < _LONG_WAIT
        if extends_last_wait:
            self._actions.pop()
        if not (extends_last_wait and last.wait):
            self._waited = 0.0
        self._waited += seconds
        self._actions.append(Action(step=step, wait=round(self._waited, 6)))

    def news(self, step: int) -> list[Action]:
        """What has happened since the last call, as a script that goes on from there to this step."""
        news = [*self._news, Action(step=step)]
        self._news = []
        return news

    def take(self, step: int) -> Scene:
        return replace(self._run, actions=(*self._actions, Action(step=step)))
