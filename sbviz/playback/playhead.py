"""Where playback stands: in which run, at which step, and with which view. Every action ends up here."""

from msgspec.structs import replace

from sbviz.playback.chains import Chains
from sbviz.playback.journal import Itinerary, Journal
from sbviz.playback.moment.viewer import Viewer
from sbviz.playback.precompute import Precomputed
from sbviz.playback.speed import Pace
from sbviz.scene import actions
from sbviz.scene.format import NO_SPOTLIGHT, Action, Scene
from sbviz.scene.schema import difference, patched


class Playhead:
    def __init__(self, scene: Scene, precomputed: Precomputed) -> None:
        self._scene = scene
        self._precomputed = precomputed
        self.view = scene.view
        self.look = scene.look
        self.paused = False
        self.shuttle = 0.0  # the rate of winding, in playback speeds
        self.journal: Journal | None = None  # while a recording lasts
        self._begin_run(Action(restart=True))

    @property
    def step(self) -> int:
        return max(0, int(self.position))

    @property
    def pace(self) -> Pace:
        return Pace(self.chains.first, self.view, self.position, self.shuttle)

    def perform(self, action: Action) -> None:
        if self.journal:
            self._write_down(action, self.journal)
        if action.restart:
            self._begin_run(action)
            self.view = self.chains.first.run.view
        elif action.is_physical:
            self._change_run(action)
        departure = self.step
        self.view = patched(self.view, action.view)
        if action.look:
            self.look = patched(self.look, action.look)
        if action.goto is not None:
            self.position = float(action.goto)
        if action.shuttle is not None:
            self.shuttle = action.shuttle
        if action.pause is not None:
            self.paused = action.pause
        self._itinerary.note(departure, self.step, self.view)

    def _write_down(self, action: Action, journal: Journal) -> None:
        if action.restart:
            journal.add_restart(replace(action, step=self.step), actions.restarted(self._scene, action))
        elif action.is_physical:
            journal.add(action)
        else:
            journal.add(replace(action, step=self.step))

    def _begin_run(self, restart: Action) -> None:
        run = actions.restarted(self._scene, restart)
        run = replace(run, view=replace(self.view, spotlight=NO_SPOTLIGHT))
        self.chains = Chains(run, self._precomputed)
        self.viewer = Viewer(self.chains.first)
        self.position = float(run.opening_step)  # in steps, and between two of them
        self.furthest = self.position  # of the positions that have been shown
        self._itinerary = Itinerary()

    def _change_run(self, action: Action) -> None:
        self.chains.change(actions.physical_part(action))
        _, trough = self.view.spotlight
        comes_before_trough = self.step <= action.step < trough * self.chains.first.run.time.steps_per_day
        if action.moves_chain and comes_before_trough:
            self.view = replace(self.view, spotlight=NO_SPOTLIGHT)  # that crash is no longer to be

    def fall_back_to_fault(self) -> None:
        """Move back to the fault, if a jump has landed beyond one that was not known yet."""
        last = self.chains.last_step
        if self.journal and self.step > max(last, 0):
            self.journal.add(Action(goto=int(max(last, 0))))
        self.position = min(self.position, last)

    def stand_still(self, seconds: float) -> None:
        if self.journal:
            self.journal.wait(self.step, seconds)

    def take(self) -> Scene:
        """The present run, as a scene that replays it without its pauses and rewinds."""
        first = self.chains.first
        last = self.chains.last_step
        changes = [change for change in first.changes if change.step <= last]
        return self._itinerary.take(replace(first.run, look=self.look), changes, self.step, self.view)

    def start_journal(self) -> Journal:
        """Begin to write down a performance that starts as things stand."""
        first = self.chains.first
        *changes, landing = actions.already_made(first.changes, self.step)
        landing = replace(landing, view=difference(self.view, first.run.view), shuttle=self.shuttle or None)
        self.journal = Journal(replace(first.run, look=self.look), [*changes, landing])
        return self.journal
