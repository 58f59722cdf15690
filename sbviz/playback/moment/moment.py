"""All that one frame can show. Each part is worked out when a panel first asks for it."""

from dataclasses import dataclass
from functools import cached_property

from sbviz.market.falls import Fall
from sbviz.physics.parameters import Setup
from sbviz.playback.falls import closeness_to, spotlit_fall
from sbviz.playback.moment.camera import Camera
from sbviz.playback.moment.events import Events
from sbviz.playback.moment.pose import Pose
from sbviz.playback.moment.sheet import Sheet
from sbviz.playback.moment.subject import Subject, subject_of, words_for
from sbviz.playback.speed import Speed
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import NO_SPOTLIGHT, Action, View
from sbviz.scene.words import Words


def compares(view: View, setups: list[Setup]) -> bool:
    """Whether two unlike chains share the stage. Panels that could show only one of them then make way."""
    return "chain" in view.panels and (setups[0].chain != setups[-1].chain or setups[0].belt != setups[-1].belt)


@dataclass(frozen=True)
class Moment:
    """One instant of playback, which stays true when the run is changed or rewound afterwards."""

    position: float  # in steps
    chain: Pose
    twin: Pose | None
    sheet: Sheet | None  # the recorder's, while it or the close-up is shown
    camera: Camera
    strip_days: int
    strip_end: float  # the day at its right edge
    label: str  # of the lecture step
    speed: Speed
    is_in_rows: bool  # the chain, in place of the close-up, the whole chain and the recorder

    @property
    def timeline(self) -> Timeline:
        return self.chain.timeline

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

    @cached_property
    def compares_chains(self) -> bool:
        return compares(self.view, [pose.setup for pose in self.poses])

    @property
    def title(self) -> str:
        return self.timeline.run.title

    @cached_property
    def subject(self) -> Subject:
        return subject_of(self.setup.chain, self.view)

    @cached_property
    def words(self) -> Words:
        return words_for(self.subject, self.timeline.run.words)

    @cached_property
    def retunings(self) -> list[Action]:
        return self.timeline.retunings(int(self.position))

    @cached_property
    def events(self) -> Events:
        sheet_days = self.sheet.span / self.steps_per_day if self.sheet and self.sheet.is_detailed else 0
        return Events(self.chain, self.speed, max(self.strip_days, sheet_days), self.view.spotlight)

    @cached_property
    def _twin_events(self) -> Events:
        return Events(self.twin or self.chain, self.speed, self.strip_days, NO_SPOTLIGHT)

    def events_of(self, pose: Pose) -> Events:
        return self.events if pose is self.chain else self._twin_events

    @cached_property
    def spotlight(self) -> Fall | None:
        """The crash that is being shown in slow motion."""
        peak, trough = self.view.spotlight
        return spotlit_fall(self.timeline, peak, trough, self.position / self.steps_per_day)

    @cached_property
    def closeness(self) -> float:
        """How far the strip has closed in on the spotlight, from 0 to 1."""
        return closeness_to(self.spotlight, self.day) if self.spotlight else 0.0

    @property
    def picked(self) -> int:
        """The block that was last clicked, from 0."""
        return min(self.view.block, self.chain.blocks) - 1
