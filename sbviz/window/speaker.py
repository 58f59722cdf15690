"""The loudspeaker. No audio device is touched until sound is asked for, and none that fails ends a lecture."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np
import pygame

from sbviz.errors import reason
from sbviz.numeric.arrays import Floats
from sbviz.playback.moment.moment import Moment
from sbviz.view.sound import RATE, Sound

# A channel plays one piece and holds the next, so each must outlast a frame of the window, however slow that is.
_LEAST_FRAMES = 1.5
# In samples.
_LEAST_PIECE = 2048
_MOST_WAITING = RATE // 12  # or two pieces; anything older is dropped, so that the sound never falls behind
_DEVICE_BUFFER = 1024  # between two pieces, pygame's audio thread must wait for Python's

_FAILURES = pygame.error, NotImplementedError  # the second if pygame was built without a mixer


class Speaker:
    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._channel: pygame.mixer.Channel | None = None
        self._sound = Sound()
        self._waiting: Floats = np.zeros(0)
        self._was_idle = False

    @property
    def is_on(self) -> bool:
        return self._channel is not None

    def switch_on(self) -> None:
        try:
            pygame.mixer.init(RATE, size=-16, channels=1, buffer=_DEVICE_BUFFER, allowedchanges=0)
            self._channel = pygame.mixer.Channel(0)
        except _FAILURES as error:
            self._report(f"There is no sound, since no audio device answered ({reason(error)}). K tries again.")

    def switch_off(self) -> None:
        channel = self._channel
        if channel is None:
            return
        self._channel = None
        self._sound = Sound()
        self._waiting = np.zeros(0)
        with suppress(*_FAILURES):
            # Quitting holds the GIL, which the audio thread needs when a piece ends. So no piece may be left.
            channel.stop()
            channel.stop()  # the first call starts the piece in the queue
        with suppress(*_FAILURES):
            pygame.mixer.quit()

    def notice(self, events: Iterable[pygame.event.Event]) -> None:
        """Switch off if the device in use was removed. SDL gives the number 0 to one that was not in use."""
        if any(event.type == pygame.AUDIODEVICEREMOVED and event.which and not event.iscapture for event in events):
            self._give_up()

    def _give_up(self) -> None:
        if self.is_on:
            self.switch_off()
            self._report("The audio device is gone, so the sound is off. K tries again.")

    def follow(self, moment: Moment | None, seconds: float) -> None:
        """Play the seconds that have led to this moment."""
        if self._channel is None:
            return
        samples = self._sound.follow(moment, seconds)
        least = max(_LEAST_PIECE, round(_LEAST_FRAMES * len(samples)))
        most = max(_MOST_WAITING, 2 * least)
        self._waiting = np.concatenate([self._waiting, samples])[-most:]
        try:
            self._feed(self._channel, least)
        except _FAILURES:
            self._give_up()

    def _feed(self, channel: "pygame.mixer.Channel", least: int) -> None:
        is_idle = not channel.get_busy()
        # With a piece in its queue, a channel is idle for an instant as it takes that up, or for good if it missed it.
        has_run_dry = is_idle and (self._was_idle or channel.get_queue() is None)
        self._was_idle = is_idle
        if len(self._waiting) < least:
            return
        if has_run_dry:
            channel.play(_piece(np.zeros(least)))  # a head start, so that a late frame leaves no gap
        if channel.get_queue() is None:
            channel.queue(_piece(self._waiting))
            self._waiting = np.zeros(0)


def _piece(samples: Floats) -> "pygame.mixer.Sound":
    return pygame.mixer.Sound(buffer=(samples * (2**15 - 1)).astype(np.int16).tobytes())
