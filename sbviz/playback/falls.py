"""The falls along a timeline, the search for a crash, and the one that is shown in slow motion."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sbviz.errors import RunError
from sbviz.market.falls import CRASH_SIGMAS, MEMORY_DAYS, Fall, falls_in
from sbviz.physics.driver import INDEX
from sbviz.playback.timeline import Timeline
from sbviz.scene.actions import outcome
from sbviz.scene.daily import run_days
from sbviz.scene.format import Action, Scene, View

LOOK_AHEAD_DAYS = 2000
FILM_SEARCH_DAYS = 20_000
AFTERMATH_DAYS = 8  # for which the strip stays close to a crash in the spotlight

_LEAD_DAYS = 3  # shown before a crash
_SEARCH_DAYS = 100  # at a time
_SPOTLIGHT_DAYS = 12  # before and after a crash that is being shown


def cue(crash: Fall, steps_per_day: int, speed: float) -> Action:
    """The jump to just before a crash, with slow motion to follow."""
    goto = max(0, crash.peak - _LEAD_DAYS) * steps_per_day
    return Action(goto=goto, pause=False, view={"spotlight": (crash.peak, crash.trough), "speed": speed})


@lru_cache(maxsize=4)
def _falls_in_bytes(index: bytes, first_day: int, after_day: int) -> list[Fall]:
    """The falls that end after `after_day`. Each frame asks, but the answer changes only once a day."""
    return [fall for fall in falls_in(np.frombuffer(index), first_day) if fall.trough > after_day]


def _without_jumps(found: list[Fall], rebuilds: list[int], steps_per_day: int) -> list[Fall]:
    """Leave out the falls during which blocks came or went, since that makes the index jump."""
    days = [step / steps_per_day for step in rebuilds]
    return [fall for fall in found if not any(fall.peak <= day <= fall.trough for day in days)]


def falls_between(timeline: Timeline, first_day: int, last_day: int) -> list[Fall]:
    """The falls that end after `first_day`. No close after `last_day` is read, so the last may still be going on."""
    per_day = timeline.run.time.steps_per_day
    longest_fall = max(_SEARCH_DAYS, 20_000 // per_day)
    start, closes = timeline.closes(first_day - MEMORY_DAYS - longest_fall, last_day)
    found = _falls_in_bytes(closes[:, INDEX].tobytes(), start, first_day)
    return _without_jumps(found, timeline.rebuilds(last_day * per_day), per_day)


# Finding a crash.


class Search(NamedTuple):
    """How a look ahead has gone so far."""

    is_over: bool
    crash: Fall | None = None
    excuse: str = ""  # if it is over with no crash


def crash_speed(view: View) -> float:
    """The speed for a crash that the lecturer asks for: real time, or the playback speed if that is slower."""
    return min(view.speed, 1.0)


def days_in_sight(timeline: Timeline) -> int:
    most_chunks = 200  # with very long days, the present would otherwise drop out of the history
    return min(LOOK_AHEAD_DAYS, most_chunks * timeline.chunk_steps // timeline.run.time.steps_per_day)


def search_ahead(timeline: Timeline, step: int, view: View, deadline: float, *, is_stored: bool) -> Search:
    """Look for the first whole crash in sight. One that is about to be shown does not count again.

    A stored script keeps the answer that it always had, even if that is a jump of the index.
    """
    day = timeline.run.time.steps_per_day
    today = step // day
    shown_peak, _ = view.spotlight
    is_about_to_show = today <= shown_peak <= today + _LEAD_DAYS
    after = shown_peak if is_about_to_show else today
    horizon = today + days_in_sight(timeline)
    for start in range(today, horizon, _SEARCH_DAYS):
        end = min(start + _SEARCH_DAYS, horizon)
        if not timeline.extend(end * day, deadline):
            return Search(is_over=False)
        first_day, closes = timeline.closes(start - 1 - MEMORY_DAYS - _SEARCH_DAYS, end)
        found = _falls_in_bytes(closes[:, INDEX].tobytes(), first_day, start - 1)
        for fall in _without_jumps(found, [] if is_stored else timeline.rebuilds(end * day), day):
            if fall.is_crash and after < fall.peak and fall.trough < end:
                return Search(is_over=True, crash=fall)
    if timeline.fault:
        return Search(is_over=True, excuse="No crash comes before the run fails")
    return Search(is_over=True, excuse=f"No crash in the next {days_in_sight(timeline):,} days")


def last_crash(timeline: Timeline, step: int) -> Fall | None:
    """The latest crash to have begun by this step."""
    day = timeline.run.time.steps_per_day
    today = step // day
    timeline.extend(step + min(30, days_in_sight(timeline)) * day)  # to the end of one that is going on
    known = falls_between(timeline, today - LOOK_AHEAD_DAYS, today + _SEARCH_DAYS)
    return next((fall for fall in reversed(known) if fall.is_crash and fall.peak <= today), None)


def deepest_crashes(scene: Scene, first_day: float = 0, last_day: float | None = None) -> list[Fall]:
    """The scene's crashes between the two days, deepest first."""
    if last_day is None:
        last_day = first_day + FILM_SEARCH_DAYS
    found = falls_in(run_days(scene, int(last_day) + 1).index, first_day=1)
    _, changes = outcome(scene)
    rebuilds = [change.step for change in changes if "blocks" in change.chain]
    found = _without_jumps(found, rebuilds, scene.time.steps_per_day)
    crashes = [fall for fall in found if fall.is_crash and first_day <= fall.peak and fall.trough <= last_day]
    if not crashes:
        raise RunError(
            f"This scene has no crash from day {first_day:,.10g} to day {last_day:,.10g}: no fall that begins and "
            f"ends there is deeper than {CRASH_SIGMAS} standard deviations. Try more days, or leave out --crash."
        )
    return sorted(crashes, key=lambda crash: -crash.depth)


# The spotlight.


def eased(share: float) -> float:
    """From 0 to 1, with a soft start and end."""
    share = min(max(share, 0.0), 1.0)
    return share * share * (3 - 2 * share)


def spotlit_fall(timeline: Timeline, peak: int, trough: int, day: float) -> Fall | None:
    """The fall between those days, if it is near the present and the run really has it."""
    if not (peak < trough and peak - _SPOTLIGHT_DAYS <= day <= trough + _SPOTLIGHT_DAYS):
        return None
    _, closes = timeline.closes(peak, trough)
    index = closes[:, INDEX]
    is_known = len(index) == trough - peak + 1
    if not (is_known and index[0] > index[-1] > 0):
        return None
    return Fall(peak, trough, float(1 - index[-1] / index[0]), is_crash=True)


def closeness_to(crash: Fall, day: float) -> float:
    """How far the strip has closed in on the crash, from 0 to 1. To start before the peak would warn the audience."""
    leaving = (crash.trough + _SPOTLIGHT_DAYS - day) / (_SPOTLIGHT_DAYS - AFTERMATH_DAYS)
    return min(eased(day - crash.peak), eased(leaving))
