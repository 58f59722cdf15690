"""A lecture in the hall: remotes, stray keys, a smart board and the presenter's window."""

import sys
from itertools import combinations
from pathlib import Path

import pygame
import pytest

from sbviz.paint.theme import LASER, THEMES
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene
from sbviz.window.commands import HANDLERS
from tests.helpers import needs_pygame_ce, state_of


def place(app):
    return app.player.slide.number + 1, app.player.slide.is_answer


def words_on(canvas):
    return " ".join(writing.words for writing in canvas.writings)


def test_arrows_turn_steps_and_with_shift_do_what_they_do_elsewhere(open_app):
    app = open_app("lecture")
    app.press("→", "↓", "→", "↑")
    assert (place(app), app.player.setup.belt.speed) == ((2, True), 5)
    app.press("Shift+↑", "←")
    assert (place(app), app.player.setup.belt.speed) == ((2, False), 5)
    app.press("→", "Shift+↑")
    assert (place(app), app.player.setup.belt.speed) == ((2, True), 6.25)
    plain = open_app()
    plain.press("↑", "Shift+↑")
    assert plain.player.setup.belt.speed > 14


def test_a_number_and_enter_jump_but_a_wrong_or_abandoned_one_does_not(open_app):
    app = open_app("lecture")
    app.press("1", "0")
    assert "Go to step 10" in words_on(app.canvas)
    app.press("Enter")
    assert place(app) == (10, False)
    app.press("9", "9", "Enter")
    assert "no step 99" in app.messages.latest
    app.press("3", "Esc", "Enter")
    assert place(app) == (10, False)


def test_q_asks_first_and_another_key_does_nothing_but_go_on(open_app):
    app = open_app("lecture")
    app.press("Q")
    assert "Quit the lecture?" in words_on(app.canvas)
    app.press("PageDown")
    assert (app.is_running, place(app)) == (True, (1, False))
    app.press("Q", "Enter")
    assert not app.is_running


def test_space_does_not_start_the_motion_under_its_question(open_app):
    app = open_app("lecture")
    app.press("2", "Enter", "Space")
    assert (place(app), app.player.paused) == ((2, True), False)


def test_f5_never_leaves_full_screen(open_app):
    app = open_app("lecture")
    app.press("F5", "Esc", "F5")
    assert app.screen.is_fullscreen


def test_the_terminal_has_the_command_that_resumes(cli):
    Path("my talk.toml").write_text("[[steps]]\n[[steps]]\n[[steps]]")
    line = cli("my talk.toml", "--step=3", "--seconds", 0.1).stderr.splitlines()[-1]
    assert sys.executable in line
    assert line.replace('"', "'").endswith("-m sbviz 'my talk.toml' --seconds 0.1 --step 3")
    assert "no step 4" in cli("my talk.toml", "--step", 4).stderr


def test_a_mouse_alone_can_give_the_lecture(open_app, without_filming):
    app = open_app("lecture")
    assert not app.router.bar.places
    for label in ("Next", "Next", "Next", "Back", "Random", "Pause"):
        app.click(label)
    assert (place(app), app.player.setup.belt.random, app.player.paused) == ((2, True), True, True)
    step = app.player.step
    app.click("Rewind")
    app.play(20)
    assert app.player.step < step and not app.player.shuttle
    app.click("Record")
    assert app.saver.recording
    app.click("Record")
    app.settle(seconds=9)
    assert app.router.bar.places  # under the resting pointer
    app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=(5, 5)))
    app.play(240)
    assert not (app.saver.recording or app.router.bar.places)


@pytest.mark.parametrize("label", ["Pause", "Random", "Record", "Laser"])
def test_a_button_is_lit_just_while_its_thing_is_on(open_app, label):
    app = open_app("constant-belt")

    def lit():
        app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=app.frame.footer[:2]))  # the laser would hide it
        accent = app.canvas.pixels == THEMES["dark"].accent
        faces = {button.label: map(int, rect) for button, rect in app.router.bar.places.items()}
        return [name for name, (x, y, right, bottom) in faces.items() if accent[y:bottom, x:right].mean() > 0.2]

    app.click(label)
    assert lit() == [label]
    app.click(label)
    assert lit() == []


@needs_pygame_ce
@pytest.mark.parametrize("kind", [pygame.WINDOWHIDDEN, pygame.WINDOWMINIMIZED, pygame.WINDOWCLOSE])
def test_the_last_events_of_a_closed_presenter_do_not_reach_the_picture(open_app, kind):
    app = open_app("lecture", presenter=0)
    closed = app.router.presenter.screen._window
    late = [pygame.event.Event(kind, window=window) for window in (closed, None)]
    app.settle(pygame.event.Event(pygame.WINDOWCLOSE, window=closed), *late)
    before = app.canvas.pixels.copy()
    app.settle(seconds=0.2)
    assert app.is_running and (app.canvas.pixels != before).any()


def test_the_laser_shows_and_disturbs_nothing(open_app):
    app = open_app()
    app.click("Laser")
    step, point = app.player.step, (300, 250)
    app.drag(point, point)
    assert (app.player.step, app.canvas.pixels[250, 300]) == (step, LASER)
    for point in ((300, 10), (500, 250)):  # the header is not drawn anew for each frame
        app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=point))
    assert not (app.canvas.pixels[:, :400] == LASER).any()


def test_a_recorded_lecture_replays_with_its_clicks(open_app, without_filming):
    app = open_app("lecture")
    app.press("V")
    for key in ("→", "→", "←", "→", "→", "→", "→"):
        app.press(key)
        app.play(6)
    app.press("V")
    app.saver.give_up()
    app.close()
    again = Player(load_scene(next(Path().glob("*.toml"))))
    again.tick(100, until_finished=True)
    assert (state_of(again), again.view) == (state_of(app.player), app.player.view)


@needs_pygame_ce
def test_the_presenter_sees_answer_notes_and_messages_and_the_class_does_not(open_app):
    app = open_app("lecture", presenter=0)
    presenter = app.router.presenter
    for number, step in enumerate(app.player.scene.steps[:10], 1):
        app.press(*str(number), "Enter", "+")
        private, public = words_on(presenter.canvas), words_on(app.canvas)
        assert step.notes in private and step.notes not in public
        assert "real time" in private.lower() and "real time" not in public.lower()
        if step.has_two_clicks:
            assert step.caption in private and step.caption not in public
        assert app.player.scene.steps[number].question.replace("{market}", "the Dow") in private
        assert not any(one.rect.meets(other.rect) for one, other in combinations(presenter.canvas.writings, 2))
    app.settle(pygame.event.Event(pygame.WINDOWCLOSE, window=presenter.screen._window))
    app.press("−")
    assert app.is_running and "eal time" in words_on(app.canvas)


@needs_pygame_ce
def test_the_presenters_clock_stops_runs_on_and_resets(open_app, monkeypatch):
    now = [0.0]
    monkeypatch.setattr("sbviz.window.stopwatch.monotonic", lambda: now[0])
    app = open_app("lecture", presenter=0)
    presenter = app.router.presenter

    def click_after(seconds, label):
        now[0] += seconds
        (place,) = [writing.rect for writing in presenter.canvas.writings if writing.words == label]
        where = {"pos": (place.centre_x, place.centre_y), "window": presenter.screen._window}
        app.settle(pygame.event.Event(pygame.MOUSEBUTTONDOWN, button=1, **where))
        return words_on(presenter.canvas)

    assert "1:05 so far" in click_after(65, "Stop clock")
    assert "1:05 so far" in click_after(30, "Run clock")
    assert "1:15 so far" in click_after(10, "Stop clock")
    assert "0:00 so far" in click_after(10, "Reset")


def test_help_opens_with_six_keys_that_work_and_then_lists_all(open_app):
    app = open_app("lecture")
    app.press("H")
    keys = [writing.words for writing in app.canvas.writings if writing.colour == THEMES["dark"].accent]
    assert len(keys) == 6 and set(" ".join(keys).split()) <= HANDLERS.keys()
    app.press("H")
    assert "phase portrait" in words_on(app.canvas)
    app.press("H")
    assert "pause" not in words_on(app.canvas)


def test_a_presenter_that_cannot_open_says_why_and_the_lecture_goes_on(open_app):
    app = open_app("lecture", presenter=7)
    assert "without a presenter's window" in app.messages.latest and app.frame


def test_the_next_steps_picture_is_read_before_its_turn(open_app, monkeypatch):
    read = []
    monkeypatch.setattr("sbviz.window.session.read_ahead", lambda path: read.append(path.name))
    Path("talk.toml").write_text("steps = [{}, {view.picture = 'a.jpg'}, {view.picture = 'b.jpg'}]")
    app = open_app("talk.toml")
    app.play(3)
    assert read == ["a.jpg"]
    app.press("→", "→")
    assert read == ["a.jpg", "b.jpg"]
