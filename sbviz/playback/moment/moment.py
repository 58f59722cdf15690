"""All that one frame can show. Each part is worked out when a panel first asks for it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics import mechanics
from sbviz.physics.parameters import Setup
from sbviz.playback.falls import NO_FALLS, Fall, Falls, closeness_to, falls_in_sight, spotlit_fall
from sbviz.playback.moment.camera import Camera
from sbviz.playback.moment.pose import Pose
from sbviz.playback.moment.sheet import Sheet
from sbviz.playback.moment.subject import Subject, subject_of, words_for
from sbviz.playback.speed import Speed
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import NO_SPOTLIGHT, Action, View
from sbviz.scene.words import Words

_LEAST_INDEX = 1e-9  # keeps logarithms finite in a run that blew up


@dataclass(frozen=True)
class Moment:
    """It stays true when the run is changed or rewound afterwards, since its timeline is a fork of its own."""

    timeline: Timeline
    position: float  # in steps
    chain: Pose
    twin: Pose | None
    sheet: Sheet | None  # the recorder's, while it or the close-up is shown
    camera: Camera
    strip_days: int
    strip_end: float  # the day at its right edge
    label: str  # of the lecture step
    speed: Speed
    twin_timeline: Timeline | None = None

    # The present.

    @property
    def view(self) -> View:
        return self.speed.view

    @property
    def day(self) -> float:
        return self.chain.day

    @property
    def poses(self) -> list[Pose]:
        return [self.chain, self.twin] if self.twin else [self.chain]

    @property
    def setup(self) -> Setup:
        return self.chain.setup

    @property
    def steps_per_day(self) -> int:
        return self.setup.time.steps_per_day

    @property
    def title(self) -> str:
        return self.timeline.run.title

    @cached_property
    def subject(self) -> Subject:
        return subject_of(self.setup.chain, self.view)

    @cached_property
    def words(self) -> Words:
        return words_for(self.subject, self.timeline.run.words)

    # The days on the strip.

    @cached_property
    def retunings(self) -> list[Action]:
        return self.timeline.retunings(int(self.position))

    def returns_of(self, pose: Pose) -> tuple[Floats, Floats]:
        """Whole days, and each one's change in percent of the close before it. The last is today's so far."""
        days = np.ceil(pose.days[1:])
        return days, self.changes_on(days, pose.indexes)

    def changes_on(self, days: Floats, indexes: Floats) -> Floats:
        """In percent. `indexes` begins with the close before the first of those days."""
        indexes = np.maximum(indexes, _LEAST_INDEX)
        percents = 100 * (indexes[1:] / indexes[:-1] - 1)
        for step in self.timeline.rebuilds(int(self.position)):
            percents[days == step // self.steps_per_day + 1] = 0  # that jump was no market's doing
        return percents

    @staticmethod
    def ceiling_of(pose: Pose) -> float:
        """The most that a recent day could gain, in percent, with every block riding the constant belt."""
        return 100 * math.expm1(mechanics.gain_ceiling(pose.setup, float(pose.indexes.min())))

    # Avalanches and crashes.

    @cached_property
    def falls(self) -> Falls:
        return self._falls_in_sight(self.timeline, self.chain, self.view.spotlight)

    @cached_property
    def _twin_falls(self) -> Falls:
        if not (self.twin and self.twin_timeline):
            return NO_FALLS
        return self._falls_in_sight(self.twin_timeline, self.twin, NO_SPOTLIGHT)

    def falls_of(self, pose: Pose) -> Falls:
        return self._twin_falls if pose is self.twin else self.falls

    def _falls_in_sight(self, timeline: Timeline, pose: Pose, spotlight: tuple[int, int]) -> Falls:
        if not self.subject.has_index:
            return NO_FALLS
        sheet_days = self.sheet.span / self.steps_per_day if self.sheet and self.sheet.is_detailed else 0
        speed = self.view.speed * self.view.hurry * max(abs(self.speed.winding), 1)
        return falls_in_sight(timeline, pose.setup, pose.day, max(self.strip_days, sheet_days), speed, spotlight)

    @cached_property
    def spotlight(self) -> Fall | None:
        """The crash that is being shown in slow motion."""
        peak, trough = self.view.spotlight
        return spotlit_fall(self.timeline, peak, trough, self.position / self.steps_per_day)

    @cached_property
    def closeness(self) -> float:
        """How far the strip has closed in on that one, from 0 to 1."""
        return closeness_to(self.spotlight, self.day) if self.spotlight else 0.0

    @property
    def picked(self) -> int:
        """The block that was last clicked, from 0."""
        return min(self.view.block, self.chain.blocks) - 1
