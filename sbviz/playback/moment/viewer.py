"""Turning a place in a run into a Moment, which has all that a frame needs."""

from dataclasses import replace

from sbviz.playback.moment.camera import Camera
from sbviz.playback.moment.events import FEW_BLOCKS
from sbviz.playback.moment.moment import Moment, compares
from sbviz.playback.moment.pose import Pose
from sbviz.playback.moment.sheet import SheetFeed
from sbviz.playback.speed import Speed
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import View

SCROLLED_OUT = 0.15  # of the strip's days are kept after they have left it, so that its axes can ease back
_ROWS_EXPOSURE = 3  # times the usual: at true scale, even the mean would sweep over much of the picture


def _is_in_rows(view: View, poses: list[Pose]) -> bool:
    """Whether the chain wraps into rows: on request, or if one long line would leave most of the picture empty."""
    if view.is_in_rows:
        return not compares(view, [pose.setup for pose in poses])
    return view.panels == ("chain",) and len(poses) == 1 and poses[0].blocks > FEW_BLOCKS


class Viewer:
    """Makes the moments of one run. From frame to frame it keeps the camera and the recorder's sheet."""

    def __init__(self, timeline: Timeline) -> None:
        self._feed = SheetFeed(timeline)
        self._twin_feed: SheetFeed | None = None
        self._camera: Camera | None = None

    def look(self, position: float, speed: Speed, twin: Timeline | None, seconds: float = 0, label: str = "") -> Moment:
        """The moment at a position that the timelines have reached, `seconds` after the last look."""
        timeline = self._feed.timeline
        view = speed.view
        day = position / timeline.run.time.steps_per_day
        strip_days, strip_end = speed.strip_at(day)
        days_kept = round((1 + SCROLLED_OUT) * strip_days + max(day - strip_end, 0)) + 1
        feeds = self._feeds(twin)
        poses = [Pose.of(feed.timeline, position, days_kept) for feed in feeds]
        is_in_rows = _is_in_rows(view, poses)
        for number, feed in enumerate(feeds):
            feed.wind_to(position, speed)
            exposure = feed.exposure(poses[number].blocks, _ROWS_EXPOSURE if is_in_rows else 1)
            if exposure and poses[number].simulation.held is None:  # a hand must see where its block is
                poses[number] = replace(poses[number], exposure=exposure)
        # The close-up needs the sheet too, since the camera is steadied by the free end's recent past.
        sheet = self._feed.sheet() if "recorder" in view.panels or "closeup" in view.panels else None
        rebuilt_at = max(timeline.rebuilds(int(position)), default=-1)
        aimed = Camera.on(poses, sheet, rebuilt_at, view.focus)
        if self._camera is None:
            self._camera = aimed
        elif poses[0].simulation.held is not None:
            self._camera = self._camera.held()
        else:
            self._camera = self._camera.towards(aimed, seconds)

        return Moment(
            position=position,
            chain=poses[0],
            twin=poses[1] if len(poses) > 1 else None,
            sheet=sheet,
            camera=self._camera,
            strip_days=strip_days,
            strip_end=strip_end,
            label=label,
            speed=speed,
            is_in_rows=is_in_rows,
        )

    def _feeds(self, twin: Timeline | None) -> list[SheetFeed]:
        if twin is None:
            self._twin_feed = None
            return [self._feed]
        if self._twin_feed is None or self._twin_feed.timeline is not twin:
            self._twin_feed = SheetFeed(twin)
        return [self._feed, self._twin_feed]
