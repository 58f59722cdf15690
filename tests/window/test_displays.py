import pytest

from sbviz.window import pacing
from sbviz.window.displays import Display, driver_hints


@pytest.mark.parametrize(
    "desktop",
    [(800, 600), (1366, 768), (1440, 900), (1920, 1080), (1080, 1920), (3440, 1440), (3840, 1080), (5120, 2880)],
)
def test_the_window_fits_the_desktop_and_makes_use_of_it(desktop):
    shares = [side / room for side, room in zip(Display(desktop, 60).window_size, desktop, strict=True)]
    assert 0.6 < max(shares) <= 0.9


def test_only_x11_can_do_without_the_graphics_card(monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")  # as XQuartz sets it
    assert driver_hints("cocoa") == driver_hints("wayland") == {}


class Clock:
    def __init__(self, monkeypatch):
        self.now = self.slept = 0.0
        monkeypatch.setattr(pacing, "perf_counter", lambda: self.now)
        monkeypatch.setattr(pacing, "sleep", self.sleep)

    def sleep(self, seconds):
        self.now, self.slept = self.now + seconds, self.slept + seconds


@pytest.mark.parametrize("rate", [50, 60, 144])
def test_without_vsync_frames_come_at_the_refresh_rate(monkeypatch, rate):
    clock = Clock(monkeypatch)
    pacer = pacing.Pacer()
    for _ in range(rate):
        clock.now += 0.003
        pacer.wait(rate, vsync=False, resting=False)
    assert clock.now == pytest.approx(1)


def test_with_vsync_it_never_sleeps_against_the_display(monkeypatch):
    clock = Clock(monkeypatch)
    pacer = pacing.Pacer()
    for _ in range(1000):
        clock.now += 1 / 59.94  # which SDL reports as 59
        pacer.wait(59, vsync=True, resting=False)
    assert clock.slept == 0
