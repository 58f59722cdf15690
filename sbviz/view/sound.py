"""What a run sounds like: a click for each block that breaks loose, and a rumble for an avalanche.

The window and movies both come through `Sound.follow`, which hears only what the picture has shown already.
"""

import math
from functools import cache

import numpy as np

from sbviz.numeric.arrays import Bools, Floats, Ints
from sbviz.physics import mechanics
from sbviz.physics.driver import SLIP
from sbviz.playback.moment.moment import Moment
from sbviz.playback.timeline import Motion
from sbviz.view.panels import PANELS

RATE = 48_000  # samples a second, in one channel
LOUDEST = 0.7  # of full scale, which leaves room for an encoder's overshoot

# In a second of sound. Faster playback is heard in excerpts.
_MOST_BLOCK_STEPS = 6_000_000
_MOST_LOOKS = 2000  # at which blocks slip

_PITCHES = np.geomspace(1100, 3000, 12)  # hertz, from the wall to the free end
_OVERTONE, _OVERTONE_LEVEL = 2.76, 0.4  # a struck bar's
_CLICK_DECAY = 0.002  # seconds
_CROWDING = 0.3  # the power by which it falls with the number of blocks, and with the speed

_RUMBLE_PITCH = 110  # hertz; a laptop plays little of anything lower
_RUMBLE_LEVEL = 0.3  # the most, as a root mean square
_HALF_LEVEL_DEPTH = 0.1  # of an avalanche that rumbles at half of that
_HALF_LEVEL_SLIP = 0.1  # of `fast_slip`, in the mean over a quake's chain
_RUMBLE_DECAY_DAYS = 0.7  # so that it lasts from one close to the next
# In seconds.
_SHORTEST_DECAY, _LONGEST_DECAY = 0.15, 1.0
_RUMBLE_ATTACK = 0.02
_HUSH = 0.015
_NOISE_LOOP = 4

_DECAYS_HEARD = 7  # after which a sound is 60 dB down


def _times(seconds: float) -> Floats:
    return np.arange(round(seconds * RATE), dtype=float) / RATE


@cache
def _click(pitch: float) -> Floats:
    times = _times(_DECAYS_HEARD * _CLICK_DECAY)
    phase = 2 * math.pi * pitch * times
    tone = np.sin(phase) + _OVERTONE_LEVEL * np.sin(_OVERTONE * phase)
    return tone * np.exp(-times / _CLICK_DECAY)


@cache
def _white_noise() -> Floats:
    return np.random.default_rng(0).standard_normal(_NOISE_LOOP * RATE)


@cache
def _low_noise() -> Floats:
    """A loop of noise with a root mean square of 1."""
    white = _white_noise()
    pitch = np.fft.rfftfreq(len(white), 1 / RATE) / _RUMBLE_PITCH
    low = np.fft.irfft(np.fft.rfft(white) * pitch**2 / (1 + pitch**2) ** 2.5)
    return low / float(low.std())


def _rumble_level(size: Floats | float, half_level_size: float) -> Floats | float:
    return _RUMBLE_LEVEL * size / (size + half_level_size)


def _top_speed(moment: Moment) -> float:
    """The fastest playback between two frames, in steps a second. It may have hurried between them."""
    hurried = mechanics.steps_a_second(moment.setup.time.dt, moment.view.speed * moment.view.hurry)
    return max(hurried, moment.speed.steps_per_second)


def _is_heard(before: Moment, after: Moment, seconds: float) -> bool:
    """Whether blocks were seen to move on from the one to the other: no pause, no rewinding and no jump."""
    shows_blocks = any(PANELS[name].shows_blocks for name in after.view.panels)
    is_same_run = before.timeline.run is after.timeline.run
    furthest = seconds * max(_top_speed(before), _top_speed(after)) + 1
    return shows_blocks and is_same_run and 0 < after.position - before.position <= furthest


class Sound:
    """Makes the sound of each frame, from the moment before and what still rings."""

    def __init__(self) -> None:
        self._moment: Moment | None = None
        self._seconds = 0.0
        self._done = 0  # samples
        self._ringing: Floats = np.zeros(0)  # those to come

    def follow(self, moment: Moment | None, seconds: float) -> Floats:
        """The samples for the seconds that have led from the last moment to this one."""
        before = self._moment
        self._moment = moment
        self._seconds += seconds
        count = round(self._seconds * RATE) - self._done
        if count and before and moment and _is_heard(before, moment, seconds):
            self._hear_blocks(moment, before.position, count)
            self._hear_avalanches(moment, before.position, count)
        elif count:
            self._hush()
        self._add(0, np.zeros(count))
        samples = self._ringing[:count]
        self._ringing = self._ringing[count:]
        self._done += count
        return LOUDEST * np.tanh(samples / LOUDEST)

    def _add(self, start: int, wave: Floats) -> None:
        end = start + len(wave)
        if end > len(self._ringing):
            self._ringing = np.concatenate([self._ringing, np.zeros(end)])
        self._ringing[start:end] += wave

    def _hush(self) -> None:
        """A sound that was simply cut off would click."""
        fading = self._ringing[: round(_HUSH * RATE)]
        self._ringing = fading * np.linspace(1, 0, len(fading))

    def _add_rumble(self, start: int, levels: Floats) -> None:
        noise = _low_noise().take(self._done + start + np.arange(len(levels)), mode="wrap")
        self._add(start, levels * noise)

    def _hear_blocks(self, moment: Moment, since: float, count: int) -> None:
        seconds = count / RATE
        since = max(since, moment.position - seconds * _MOST_BLOCK_STEPS / moment.chain.blocks)
        steps = moment.position - since
        every = math.ceil(steps / seconds / _MOST_LOOKS)
        look_before = int(since) // every * every
        motion = moment.timeline.motion(look_before - 1, int(moment.position), every, moment.chain.blocks)
        if not len(motion.steps):
            return
        slips = motion.trail[:, SLIP]
        break_loose = (slips[:-1] == 0) & (slips[1:] != 0)
        starts = ((motion.steps[1:] - since) / steps * count).clip(0)
        self._add_clicks(break_loose, motion.steps[1:], starts, moment.speed.times)
        if moment.subject.has_plate:
            self._add_quake(motion, count)

    def _add_clicks(self, break_loose: Bools, steps: Ints, starts: Floats, speed: float) -> None:
        """`break_loose` is by look and block. Each click is softer where there are many."""
        looks, blocks = break_loose.nonzero()
        chain_length = break_loose.shape[1]
        level = 0.55 / (chain_length * max(speed, 1)) ** _CROWDING
        together = np.zeros((len(steps), len(_PITCHES)))
        np.add.at(together, (looks, blocks * len(_PITCHES) // chain_length), 1)
        signs = np.sign(_white_noise().take(steps, mode="wrap"))  # or a dense stream would whistle
        for look, voice in zip(*together.nonzero(), strict=True):
            strength = signs[look] * level * math.sqrt(together[look, voice])
            self._add(int(starts[look]), strength * _click(_PITCHES[voice]))

    def _add_quake(self, motion: Motion, count: int) -> None:
        """With no index to fall, the rumble follows the slip itself."""
        slip = abs(motion.trail[:, SLIP]).mean(axis=1) / motion.by_sample(lambda setup: setup.chain.fast_slip)
        levels = _rumble_level(slip, _HALF_LEVEL_SLIP)
        self._add_rumble(0, np.interp(np.arange(count), np.linspace(0, count, len(slip)), levels))

    def _hear_avalanches(self, moment: Moment, since: float, count: int) -> None:
        """Rumble for each avalanche that has a headline. Each close that deepens it renews the rumble."""
        samples_a_step = count / (moment.position - since)
        day_seconds = moment.steps_per_day * samples_a_step / RATE
        decay = min(max(_RUMBLE_DECAY_DAYS * day_seconds, _SHORTEST_DECAY), _LONGEST_DECAY)
        for avalanche in moment.events.readable:
            steps_in = avalanche.trough * moment.steps_per_day - since
            if steps_in <= 0:
                continue
            times = _times(_DECAYS_HEARD * decay)
            swell = np.minimum(times / _RUMBLE_ATTACK, 1) * np.exp(-times / decay)
            start = int(steps_in * samples_a_step)
            self._add_rumble(start, _rumble_level(avalanche.depth, _HALF_LEVEL_DEPTH) * swell)
