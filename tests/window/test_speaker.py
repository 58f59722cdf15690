import os
import random
import subprocess
import sys
from pathlib import Path

import av
import numpy as np
import pygame
import pytest

from sbviz.view.sound import RATE, Sound
from sbviz.window.speaker import Speaker
from tests.helpers import wait_for


@pytest.fixture(autouse=True)
def closing_the_device():
    pygame.mixer.quit()  # any earlier test may have pressed K
    yield
    pygame.mixer.quit()


def test_no_audio_device_is_open_until_the_key_or_the_button_asks(open_app):
    app = open_app()
    app.play(3)
    assert pygame.mixer.get_init() is None
    app.press("K")
    assert pygame.mixer.get_init() == (RATE, -16, 1)
    app.click("Sound")
    assert pygame.mixer.get_init() is None


@pytest.mark.skipif(os.name == "nt", reason="on Windows, SDL lets nobody read a file that it is writing")
def test_the_flag_sends_clicks_to_the_device(spawn):
    to_file = {"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": "heard.raw"}
    process = spawn("--sound", "--seconds", 600, "--size", "320x180", env=to_file)

    def has_clicks():
        assert process.poll() is None
        return Path("heard.raw").exists() and (np.fromfile("heard.raw", np.int16) > 3000).any()

    assert wait_for(has_clicks, "a click")


def test_a_missing_device_costs_one_message(open_app, monkeypatch, capsys):
    monkeypatch.setenv("SDL_AUDIODRIVER", "none-such")
    app = open_app()
    app.press("K")
    step = app.player.step
    app.play(10)
    assert app.player.step > step and not app.speaker.is_on
    assert capsys.readouterr().err.count("no audio device answered") == 1


@pytest.mark.parametrize("is_announced", [True, False])
def test_a_lost_device_costs_one_message_and_the_key_brings_it_back(open_app, capsys, is_announced):
    app = open_app()
    app.press("K")
    app.settle(pygame.event.Event(pygame.AUDIODEVICEREMOVED, which=2, iscapture=1))
    assert app.speaker.is_on
    if is_announced:
        app.settle(*[pygame.event.Event(pygame.AUDIODEVICEREMOVED, which=2, iscapture=0)] * 2)
    else:
        pygame.mixer.quit()
    app.play(10)
    assert not app.speaker.is_on
    assert capsys.readouterr().err.count("The audio device is gone") == 1
    app.press("K")
    assert app.speaker.is_on


def test_a_recording_has_the_sound_of_the_blocks_and_none_in_a_pause(open_app):
    app = open_app()
    app.press("K", "V")
    app.play(20)
    app.press("Space")
    app.play(20)
    app.close()
    (movie,) = Path().glob("*.mp4")
    with av.open(str(movie)) as container:
        samples = np.concatenate([frame.to_ndarray()[0] for frame in container.decode(audio=0)])
    assert len(samples) / RATE == pytest.approx(41 / 60, abs=0.05)
    assert abs(samples[: RATE // 3]).max() > 0.05
    assert abs(samples[round(0.42 * RATE) :]).max() < 0.001


SWITCHING = """
import faulthandler, sys, threading, time
from sbviz.window.speaker import Speaker

def spin():
    while True:
        pass

sys.setswitchinterval(0.05)  # the audio thread then waits long for its turn, which makes a deadlock likely
threading.Thread(target=spin, daemon=True).start()
speaker = Speaker(print)
for turn in range(20):
    faulthandler.dump_traceback_later(30, exit=True)
    speaker.switch_on()
    assert speaker.is_on
    speaker.follow(None, 0.03)
    speaker.follow(None, 0.03)
    end = time.monotonic() + 0.05 + turn / 200
    while time.monotonic() < end:
        pass
    speaker.switch_off()
"""


def test_switching_the_sound_off_beside_a_busy_thread_never_hangs():
    result = subprocess.run([sys.executable, "-c", SWITCHING], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_on_quitting_the_movie_and_its_take_are_whole_before_the_device_is_closed(open_app, monkeypatch):
    app = open_app()
    app.press("K", "V")
    app.play(3)
    saved = []
    monkeypatch.setattr(Speaker, "switch_off", lambda _: saved.extend(Path().glob("sbviz-*")))
    app.run(0)
    assert sorted(path.suffixes for path in saved) == [[".mp4"], [".toml"]]


def test_sound_that_comes_too_late_for_a_recording_says_so(open_app, without_filming):
    app = open_app()
    app.press("V", "K")
    assert "not in this recording" in app.messages.showing


class Channel:
    """As pygame's, on a clock of its own. It counts the seconds for which it had nothing to play."""

    def __init__(self):
        self.left, self.next, self.starved = 0.0, None, 0.0

    def get_busy(self):
        return self.left > 0

    def get_queue(self):
        return self.next

    def play(self, piece):
        self.left, self.next = piece.get_length(), None

    def queue(self, piece):
        self.next = piece

    def run(self, seconds):
        self.left -= seconds
        if self.left <= 0 and self.next:
            self.left, self.next = self.left + self.next.get_length(), None
        self.starved += max(-self.left, 0)
        self.left = max(self.left, 0)


@pytest.mark.parametrize("frames_a_second", [120, 60, 30, 20, 12])
def test_the_sound_has_no_gaps_on_a_slow_laptop(monkeypatch, frames_a_second):
    channel = Channel()
    monkeypatch.setattr(pygame.mixer, "Channel", lambda _: channel)
    speaker = Speaker(print)
    speaker.switch_on()
    chance = random.Random(1)
    for frame in range(10 * frames_a_second):
        seconds = chance.uniform(0.7, 1.3) / frames_a_second
        channel.run(seconds)
        speaker.follow(None, seconds)
        if frame < frames_a_second / 2:
            channel.starved = 0  # it has yet to begin
    assert channel.get_busy() and channel.starved == 0


def test_a_device_that_falls_behind_gets_the_newest_samples(monkeypatch):
    channel = Channel()
    monkeypatch.setattr(pygame.mixer, "Channel", lambda _: channel)
    levels = iter(range(1, 100))
    monkeypatch.setattr(Sound, "follow", lambda *_: np.full(800, next(levels) / 100))
    speaker = Speaker(print)
    speaker.switch_on()
    for _ in range(49):
        speaker.follow(None, 1 / 60)
    channel.next = None  # only now does it take the piece that was waiting
    speaker.follow(None, 1 / 60)
    heard = np.frombuffer(channel.next.get_raw(), np.int16) / 2**15
    assert np.unique(heard.round(2)).tolist() == [0.45, 0.46, 0.47, 0.48, 0.49, 0.5]
