"""A trail is replayed from where an earlier one began, and is the same for it."""

import numpy as np

from sbviz.physics.simulation import Simulation
from sbviz.playback.timeline import Timeline
from sbviz.scene.files import load_scene
from sbviz.scene.format import Action


def timeline_with(*changes):
    timeline = Timeline(load_scene())
    for change in changes:
        timeline.change(change)
    timeline.extend(3000)
    return timeline


def trail(timeline, first):
    return timeline.motion(first, first + 100, 10).trail


def test_the_next_frames_trail_replays_only_the_steps_since_the_last(monkeypatch):
    timeline = timeline_with()
    expected = trail(timeline_with(), 2050)
    trail(timeline.fork(timeline.run), 2000)

    taken = []
    advance = Simulation.advance

    def counted(simulation, steps, **options):
        taken.append(steps)
        return advance(simulation, steps, **options)

    monkeypatch.setattr(Simulation, "advance", counted)
    assert np.array_equal(trail(timeline.fork(timeline.run), 2050), expected)
    assert sum(taken) == 150


def test_a_timeline_that_was_changed_and_its_fork_each_keep_their_own_trail():
    for change in (Action(step=1500, hold=(3, 10.0)), Action(step=1500, belt={"random": False})):
        timeline = timeline_with()
        fork = timeline.fork(timeline.run)
        trail(timeline, 2000)
        timeline.change(change)
        timeline.extend(3000)
        assert np.array_equal(trail(timeline, 2050), trail(timeline_with(change), 2050))
        assert np.array_equal(trail(fork, 2100), trail(timeline_with(), 2100))
        assert not np.array_equal(trail(timeline, 2100), trail(fork, 2100))
