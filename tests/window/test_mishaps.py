"""No bug ends a lecture."""

import shlex
from pathlib import Path

import pygame
import pytest

import sbviz
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene
from sbviz.view.panels import PANELS
from sbviz.window import commands
from sbviz.window.screen import Screen


def bug(*_, **__):
    raise ZeroDivisionError("planted")


@pytest.fixture
def as_in_the_hall(monkeypatch):
    monkeypatch.delenv("SBVIZ_STRICT")


def test_the_tests_see_a_bug(open_app, monkeypatch):
    app = open_app()
    monkeypatch.setitem(vars(PANELS["index"]), "draw", bug)
    with pytest.raises(ZeroDivisionError):
        app.play(1)


@pytest.mark.parametrize("part", ["panel", "key", "job", "clock", "layout"])
def test_a_bug_is_told_once_with_its_details_in_a_file_and_the_rest_goes_on(
    open_app, as_in_the_hall, monkeypatch, capsys, part
):
    app = open_app()
    with monkeypatch.context() as planted:
        {
            "panel": lambda: planted.setitem(vars(PANELS["closeup"]), "draw", bug),
            "key": lambda: planted.setitem(commands.HANDLERS, "S", bug),
            "job": lambda: planted.setattr("sbviz.window.saving.save_picture", bug),
            "clock": lambda: planted.setattr(Player, "tick", bug),
            "layout": lambda: planted.setattr("sbviz.view.frame._lay_out", bug),
        }[part]()
        app.press("S", "S")
        app.saver.wait()
        drawn = []
        planted.setitem(vars(PANELS["index"]), "draw", lambda *_: drawn.append("index"))
        app.play(3)
        assert drawn or part == "layout"
    (log,) = Path().glob("*.log")
    assert log.read_text().count("ZeroDivisionError: planted") == capsys.readouterr().err.count(log.name) == 1
    assert f"sbviz {sbviz.__version__}" in log.read_text()
    step = app.player.step
    app.play(3)
    assert app.is_running and app.player.step > step


def test_a_bug_in_a_painter_costs_only_its_panel(open_app, as_in_the_hall, monkeypatch, capsys):
    app = open_app()
    app.resize((1280, 720))  # large enough for two cores
    monkeypatch.setattr("sbviz.paint.rasters.slide", bug)
    app.play(3)
    assert "the panel 'recorder'" in capsys.readouterr().err
    assert (app.canvas.pixels == app.canvas.theme.random_belt).mean() > 0.01


def lost(*_):
    raise pygame.error("device lost")


OUTAGES = {
    "flip": (Screen, "flip", lost),
    "surface": (Screen, "surface", property(lost)),
    "events": (pygame.event, "get", lost),
    "pointer": (pygame.mouse, "set_visible", lost),
    "displays": (pygame.display, "get_desktop_sizes", lost),
    "no display": (pygame.display, "get_desktop_sizes", list),
}


@pytest.mark.parametrize("outage", OUTAGES)
def test_a_display_that_is_lost_for_some_frames_costs_a_message_at_most(open_app, monkeypatch, capsys, outage):
    app = open_app("lecture", presenter=0 if hasattr(pygame, "Window") else None)
    pygame.event.clear()
    with monkeypatch.context() as planted:
        planted.setattr(*OUTAGES[outage])
        for _ in range(3):
            app.session.is_running = True
            app.run(0)  # one frame
        app.press("PageDown")
        app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=(5, 5)))
    app.play(1)
    on_screen = pygame.surfarray.array3d(app.screen.surface).swapaxes(0, 1)
    assert app.player.slide.number == 1 and (on_screen == app.canvas.rgb()).all()
    assert len(capsys.readouterr().err.splitlines()) <= 1


def test_a_paused_picture_comes_back_with_its_display(open_app, monkeypatch):
    app = open_app()
    with monkeypatch.context() as planted:
        planted.setattr(Screen, "flip", lost)
        app.press("Space")
        for _ in range(20):
            app.settle(seconds=1)
    app.play(1)
    assert not app.screen.is_lost


def test_a_full_screen_that_fails_at_the_start_leaves_a_window(cli, monkeypatch):
    opened = Screen._set_fullscreen
    monkeypatch.setattr(Screen, "_set_fullscreen", lambda screen, wanted: (lost if wanted else opened)(screen, wanted))
    result = cli("--fullscreen", "--seconds", 0)
    assert result.returncode == 0 and "device lost" in result.stderr


def test_a_window_that_cannot_go_on_saves_the_take_and_says_how_to_resume(cli, as_in_the_hall, monkeypatch):
    frames = iter(range(10**6))

    def show(screen, canvas):
        if next(frames) > 60:
            bug()

    monkeypatch.setattr(Screen, "show", show)
    result = cli("slow-belt", "--seconds", 60)
    (take,) = Path().glob("*.toml")
    assert result.returncode == 1 and take.name in shlex.split(result.stderr.splitlines()[-2], posix=False)[3]
    again = Player(load_scene(take))
    again.tick(0)
    assert again.step > 100_000 and again.setup.belt.speed == 1
