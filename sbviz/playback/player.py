"""The player: the clock that moves the playhead, and hands it the actions of a script or a user."""

import math
from collections.abc import Callable, Iterable
from time import perf_counter

from msgspec.structs import replace

from sbviz.physics.parameters import Setup
from sbviz.playback.chains import Seek
from sbviz.playback.falls import crash_speed, cue, search_ahead
from sbviz.playback.game_round import Round
from sbviz.playback.journal import Journal
from sbviz.playback.lecture import Slide
from sbviz.playback.moment.moment import Moment
from sbviz.playback.playhead import Playhead
from sbviz.playback.precompute import Precomputed
from sbviz.playback.script import Script, ends_script
from sbviz.playback.speed import Speed
from sbviz.playback.timeline import Timeline
from sbviz.scene.actions import timed
from sbviz.scene.format import Action, Look, Scene, Twin, View


class Player:
    def __init__(
        self, scene: Scene, say: Callable[[str], None] = lambda _: None, known: Timeline | None = None
    ) -> None:
        """`say` is told what a search for a crash could not find. What is `known` of the run is not computed again."""
        self.scene = scene
        self.precomputed = Precomputed(scene, known)
        self.head = Playhead(scene, self.precomputed)
        self.slide: Slide | None = None
        self.moment: Moment | None = None  # what there is to draw
        self.busy: str | None = None  # what keeps the picture standing still
        self._say = say
        self._script = Script(timed(scene, scene.actions))
        self._is_opening = True  # until the script's first actions are done, and have been seen
        self._seek: Seek | None = None
        if scene.steps:
            self.go_to_step(0)

    @property
    def timeline(self) -> Timeline:
        return self.head.chains.first

    @property
    def step(self) -> int:
        return self.head.step

    @property
    def position(self) -> float:
        """Where playback stands, in time steps. It is below 0 if the warm-up has failed."""
        return self.head.position

    @property
    def furthest(self) -> float:
        """The latest position of this run that has been shown."""
        return self.head.furthest

    @property
    def speed(self) -> Speed:
        return self.head.pace.speed(is_paused=self.paused)

    @property
    def twin(self) -> Twin | None:
        """How the second chain differs from the first, while there is one."""
        return self.head.chains.twin_at(self.step)

    @property
    def twin_setup(self) -> Setup | None:
        chains = self.head.chains
        chains.choose_twin(self.step)
        return chains.twin.setup_at(self.step) if chains.twin else None

    @property
    def view(self) -> View:
        return self.head.view

    @property
    def look(self) -> Look:
        return self.head.look

    @property
    def paused(self) -> bool:
        return self.head.paused

    @property
    def shuttle(self) -> float:
        return self.head.shuttle

    @property
    def setup(self) -> Setup:
        return self.timeline.setup_at(self.step)

    @property
    def round(self) -> Round | None:
        """The round of the trading game, while one is shown."""
        return self.head.pace.round

    @property
    def fault(self) -> str | None:
        """Why playback can go no further."""
        return self.head.chains.fault_at(self.head.position)

    @property
    def finished(self) -> bool:
        """Whether the script has nothing left to do."""
        return self._script.is_finished

    @property
    def is_stranded(self) -> bool:
        """Whether it stands at a fault that the script will not get it away from."""
        return bool(self.fault) and not self._script.waiting and self.shuttle >= 0

    @property
    def is_still(self) -> bool:
        """Whether time can pass without changing anything."""
        is_idle = not self.busy and not self._script.waiting
        return self.is_stranded or (self._is_halted and is_idle)

    @property
    def _is_halted(self) -> bool:
        return (self.paused and not self.shuttle) or self._is_round_over

    @property
    def _is_round_over(self) -> bool:
        """Whether the end of the game's round stops playback. It does unless a script has more to do further on."""
        is_at_end = self.round is not None and self.head.position >= self.round.stop_step
        return is_at_end and self.shuttle >= 0 and not self._script.stops

    def do(self, action: Action) -> None:
        """Carry out a user's action now. One that leaves the script's course ends the script."""
        if ends_script(action):
            for last in self._script.last_actions(action, self.step, is_winding=bool(self.shuttle)):
                self.head.perform(last)
            self._script = Script(crash_speed=crash_speed(self.view), is_stored=False)
        self._perform(replace(action, step=self.step))

    def play(self, restart: Action, script: Iterable[Action]) -> None:
        """Begin a new run, with a script of its own."""
        self.do(restart)
        self._script = Script(script)
        self._is_opening = True

    def add_to_script(self, actions: Iterable[Action]) -> None:
        self._script.extend(actions)

    def take(self) -> Scene:
        """The present run, as a scene that replays it without its pauses and rewinds."""
        return self.head.take()

    def start_journal(self) -> Journal:
        """Write down all that happens from now on, pauses and rewinds included."""
        return self.head.start_journal()

    def stop_journal(self) -> None:
        self.head.journal = None

    def go_to_step(self, number: int) -> None:
        """Start a lecture step, counted from 0."""
        self.show(Slide(self.scene, number))

    def show(self, slide: Slide) -> None:
        """Turn a lecture to a slide."""
        shortcut = slide.shortcut_from(self.slide)
        # A click can come before the opening actions are done, and these must not undo it.
        if shortcut and not self._is_opening:
            self.do(shortcut)
        else:
            restart, *script = slide.script
            self.play(restart, script)
        self.slide = slide

    def tick(self, seconds: float, budget: float = math.inf, *, until_finished: bool = False) -> float:
        """Let time pass, computing for `budget` seconds at most. Returns the time that was left over."""
        deadline = perf_counter() + budget
        left = seconds
        while self._catch_up(deadline) and left > 0:
            if until_finished and self.finished:
                break
            spent = self._spend(left, deadline)
            if not spent:
                break
            left -= spent
            if perf_counter() > deadline:
                self._catch_up(deadline)
                break
        self.head.stand_still(left)
        if not self.busy:
            self._take_moment(seconds)
        return left

    def _perform(self, action: Action) -> None:
        self.head.perform(action)
        self._script.hold_up(action)

    def _catch_up(self, deadline: float) -> bool:
        """Do what is due, and simulate up to the playhead. False if that takes another tick."""
        head = self.head
        while True:
            while due := self._script.pop_due(head.position, backwards=head.shuttle < 0):
                self._perform(due)
            if not self._simulate(deadline):
                return False
            head.fall_back_to_fault()
            # The chain that did not fail may have run on so far that it has forgotten that step.
            if self.fault and not self._simulate(deadline):
                return False
            escape = self._script.pop_past_fault(self.step) if self.fault else None
            if escape:
                self._perform(escape)
            elif not self._script.seeks_crash:
                self.busy = None
                return True
            elif not self._seek_crash(deadline):
                return False

    def _simulate(self, deadline: float) -> bool:
        chains = self.head.chains
        chains.choose_twin(self.step)
        goals = self.head.pace.steps_to_know()
        if all(chains.extend(goal, deadline) for goal in goals):
            self._seek = None
            return True
        if self._seek is None or not self._seek.goes_on_in(chains):
            self._seek = Seek(chains)
        self.busy = self._seek.progress(max(goals))
        return False

    def _seek_crash(self, deadline: float) -> bool:
        search = search_ahead(self.timeline, self.step, self.view, deadline, is_stored=self._script.is_stored)
        if not search.is_over:
            self.busy = "Looking for the next crash…"
            return False
        self._script.seeks_crash = False
        if search.crash:
            self._perform(cue(search.crash, self.timeline.run.time.steps_per_day, speed=self._script.crash_speed))
        else:
            self._say(search.excuse)
        return True

    def _spend(self, seconds: float, deadline: float) -> float:
        """Wait or move, up to the next thing that changes the pace. Returns the seconds that this used."""
        if self._script.waiting:
            spent = min(seconds, self._script.waiting)
            self._script.waiting -= spent
            self.head.stand_still(spent)
            return spent
        return 0.0 if self._is_halted else self._move(seconds, deadline)

    def _move(self, seconds: float, deadline: float) -> float:
        head = self.head
        pace = head.pace
        start = head.position
        rate = pace.steps_per_second
        wanted = start + rate * seconds
        if rate < 0:
            goal = max(wanted, pace.earliest, *self._script.stops)
            head.position = min(start, goal)
        else:
            goal = min([wanted, *self._script.stops, *pace.turns()])
            head.position = max(start, head.chains.approach(goal, deadline))
        if head.position == wanted:
            return seconds  # dividing the distance back into seconds would leave a rounding error over
        return (head.position - start) / rate

    def _take_moment(self, seconds: float) -> None:
        head = self.head
        label = self.slide.label if self.slide else ""
        self.moment = head.viewer.look(head.position, self.speed, head.chains.twin, seconds, label)
        head.furthest = max(head.furthest, head.position)
        self._is_opening = False
