import numpy as np
import pytest

from sbviz.physics.simulation import Simulation
from sbviz.playback.player import Player
from sbviz.scene.format import Action
from sbviz.view.sound import LOUDEST, RATE, Sound
from tests.helpers import ready_player, scene

FRAME = 1 / 60
# The paper's chain falls from the close of this day, by 2.1% and then to 8.0, 15.3, 19.7 and 20.5%.
PEAK_DAY = 5049


def heard(player, seconds, sound=None, frame=FRAME):
    sound = sound or Sound()
    sound.follow(player.moment, 0)
    pieces = []
    for _ in range(round(seconds / frame)):
        player.tick(frame)
        pieces.append(sound.follow(player.moment, frame))
    return np.concatenate(pieces)


def at_day(day, **settings):
    player = ready_player(**settings)
    player.do(Action(goto=500 * day))
    player.tick(0)
    return player


def low_level(samples):
    """The root mean square of what lies under 300 Hz."""
    spectrum = np.fft.rfft(samples * np.hanning(len(samples)))
    spectrum[np.fft.rfftfreq(len(samples), 1 / RATE) > 300] = 0
    return np.fft.irfft(spectrum).std()


@pytest.mark.parametrize("speed", [1 / 16, 0.25, 1])
def test_a_click_begins_at_each_time_step_that_breaks_a_block_loose(speed):
    player = ready_player("five-blocks", view__speed=speed)
    chain = Simulation(scene("five-blocks"))
    chain.advance(player.step - chain.step)
    first = player.step
    steps_a_second = player.moment.speed.steps_per_second
    samples = heard(player, 1500 / steps_a_second, frame=FRAME / speed)

    ringing = np.zeros(len(samples), bool)
    starts = []
    while chain.step < player.step - 1:
        were_slipping = chain.slipping
        chain.advance(1)
        if (chain.slipping & ~were_slipping).any():
            starts.append(int((chain.step - first) / steps_a_second * RATE))
            ringing[starts[-1] : starts[-1] + RATE // 60] = True
    assert len(starts) >= 3
    assert all(abs(samples[start : start + 48]).max() > 0.1 for start in starts)
    assert not samples[~ringing].any()


def test_a_click_is_the_higher_the_nearer_its_block_is_to_the_free_end():
    player = ready_player("five-blocks", view__speed=1 / 16)
    chain = Simulation(scene("five-blocks"))
    chain.advance(player.step - chain.step)
    first = player.step
    steps_a_second = player.moment.speed.steps_per_second
    samples = heard(player, 6000 / steps_a_second, frame=1)

    pitches = {}
    while chain.step < player.step - 5:
        were_slipping = chain.slipping
        chain.advance(1)
        loose = np.flatnonzero(chain.slipping & ~were_slipping)
        if len(loose) == 1:
            start = int((chain.step - first) / steps_a_second * RATE)
            pitches[loose[0]] = abs(np.fft.rfft(samples[start : start + 480], RATE)).argmax()  # in hertz
    assert pitches == pytest.approx({0: 1100, 1: 1320, 2: 1584, 3: 2083, 4: 2500}, rel=0.02)


def test_the_frame_rate_does_not_change_the_clicks():
    smooth, jerky = (heard(at_day(PEAK_DAY - 4), 1, frame=frame) for frame in (FRAME, 0.2))
    assert np.corrcoef(smooth, jerky)[0, 1] > 0.99


@pytest.mark.parametrize("speed", [0.25, 1])
def test_an_avalanche_rumbles_by_its_size_and_not_before_it_is_known(speed):
    player = at_day(PEAK_DAY - 1, view__speed=speed)
    samples = heard(player, 5 * 500 / player.moment.speed.steps_per_second)
    before, falling, *deepening = map(low_level, np.array_split(samples, 5))
    assert max(before, falling) < deepening[0] / 5
    assert deepening[0] < deepening[1] / 2 < deepening[2] / 2


@pytest.mark.parametrize(
    "action",
    [
        Action(pause=True),
        Action(shuttle=-3),
        Action(view={"panels": ["history"]}),
        Action(view={"panels": ["vote"]}),
        Action(view={"panels": ["real-game"]}),
    ],
)
def test_even_a_crash_falls_silent_when_no_blocks_are_seen_to_move_on(action):
    player, sound = at_day(PEAK_DAY + 2), Sound()
    assert heard(player, 0.5, sound)[-800:].std() > 0.03
    player.do(action)
    assert not heard(player, 0.3, sound)[800:].any()


@pytest.mark.parametrize("jump", [Action(goto=500 * (PEAK_DAY + 4)), Action(restart=True, goto=500 * PEAK_DAY + 20)])
def test_what_is_jumped_over_is_not_heard(jump):
    player, sound = at_day(PEAK_DAY), Sound()
    sound.follow(player.moment, 0)
    player.do(jump)
    player.tick(FRAME)
    assert not sound.follow(player.moment, FRAME).any()


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("paper", {"view__speed": 4096}),
        ("paper", {"view__speed": 16}),
        ("earthquakes", {}),
        ("from-rest", {"view__speed": 8}),
        ("paper", {"actions": [{"day": 201, "chain": {"blocks": 3}}], "view__speed": 8}),
    ],
)
def test_any_run_is_heard_for_just_as_long_as_it_plays_and_never_clips(name, settings):
    player = Player(scene(name, **settings))
    player.tick(0)
    samples = heard(player, 20 / 70, frame=1 / 70)
    assert len(samples) == round(20 / 70 * RATE)
    assert 0.01 < abs(samples).max() < LOUDEST
