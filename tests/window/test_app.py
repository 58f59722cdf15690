"""The window's loop, fed with events on SDL's dummy screen."""

import os
import random
from copy import copy
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pygame
import pytest

import sbviz
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES, channels
from sbviz.physics.parameters import Belt, Chain
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene, remarks_on
from sbviz.scene.format import USUAL_PANELS, Action
from sbviz.view.days import marks_of
from sbviz.view.frame import draw_frame
from sbviz.window.commands import HANDLERS
from sbviz.window.sliders import SLIDERS
from tests.helpers import state_of, wait_for


def test_every_key_shows_what_it_did(open_app, without_filming):
    app = open_app()
    for key in sorted(HANDLERS.keys() - {"Q", "Esc", "S"}):
        app.press("Esc")
        app.messages.latest, before = "", app.canvas.pixels.copy()
        app.press(key)
        assert app.messages.latest or (app.canvas.pixels != before).mean() > 0.3, key
    app.press("Esc", "Esc")
    assert app.is_running
    app.press("Q")
    assert not app.is_running


def test_belt_and_restart_keys(open_app):
    app = open_app()
    opening = state_of(app.player)
    app.press("↑", "E", "R")
    assert app.player.setup.belt == Belt(random=False, speed=11.875, min_speed=6.25, max_speed=125, exponent=-2.5)
    app.press("0")
    assert set(np.diff(app.player.moment.chain.positions)) == {50}
    assert not app.player.setup.belt.random
    app.press("Home")
    assert state_of(app.player) == opening
    app.press(",")
    assert (app.player.step, app.player.paused) == (100_001, True)
    app.press(*["−"] * 8)
    assert app.player.view.speed == 1 / 64


RANDOM_SCENES = "paper", "lecture", "butterfly", "game", "two-belts", "earthquakes", "no-drop"


@pytest.mark.parametrize("seed", range(int(os.environ.get("SBVIZ_RANDOM_RUNS", 5))))
def test_a_random_stream_of_keys_clicks_and_resizes(open_app, without_filming, monkeypatch, seed):
    presenter = 0 if seed % 2 and hasattr(pygame, "Window") else None
    app = open_app(RANDOM_SCENES[seed % len(RANDOM_SCENES)], presenter)
    app.resize((480, 270))
    chance = random.Random(seed)
    monkeypatch.setattr("secrets.randbelow", chance.randrange)
    keys = sorted(HANDLERS.keys() - {"Q"} | {"Shift+←", "Shift+↑", "1", "4"})
    keys += 3 * ["Shift+R", "Enter", "Ctrl+S"]

    def point():
        return chance.uniform(-20, app.canvas.size[0] + 20), chance.uniform(-20, app.canvas.size[1] + 20)

    for _ in range(130):
        roll = chance.random()
        if roll < 0.05 and app.player.slide:
            app.press("Esc", *str(chance.randint(1, len(app.player.scene.steps))), "Enter")
        elif roll < 0.65:
            app.press(chance.choice(keys))
        elif roll < 0.75:
            bar, window = app.router.bar, app.screen._window
            if app.router.presenter and roll < 0.7:
                bar, window = app.router.presenter.bar, app.router.presenter.screen._window
            place = chance.choice([*bar.places.values(), app.frame.footer])
            for kind in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
                app.settle(pygame.event.Event(kind, pos=(place.centre_x, place.centre_y), button=1, window=window))
        elif roll < 0.9:
            app.drag(app.block_point(-1) if app.frame.tracks and roll < 0.82 else point(), point(), 0.05)
        elif roll < 0.95:
            app.settle(pygame.event.Event(pygame.MOUSEWHEEL, y=chance.randint(-4, 4)))
        else:
            app.resize((chance.randint(20, 900), chance.randint(20, 600)))
        app.settle(seconds=chance.choice([0.01, 0.05]))
    app.saver.give_up()
    app.close()
    assert app.is_running
    assert app.canvas.size == app.screen.surface.get_size()
    for take in Path().glob("*.toml"):
        again = Player(load_scene(take))
        assert not remarks_on(again.scene)
        again.tick(1e6, until_finished=True)
        assert again.finished
    assert not list(Path().glob("*.partial.*"))


def test_nothing_that_a_hand_can_do_blows_up_the_run(open_app):
    app, chance = open_app(), random.Random(1)
    for turn in range(120):
        app.player.do(Action(view={"panels": ("chain",) if turn % 6 else USUAL_PANELS}))  # drawing all is slow
        slider = chance.choice(SLIDERS)
        low, high, _ = slider.limits
        slider.move_to(app.player, chance.choice([low, high, chance.uniform(low, high)]))
        app.settle()
        start = app.block_point(chance.randrange(app.player.setup.chain.blocks))
        app.drag(start, (chance.choice([-1e5, 1e5, start[0] + 30]), 0), seconds=chance.choice([0, 0.1, 3]))
        app.player.tick(chance.choice([0.02, 1, 20]))
        assert not app.player.fault
        assert abs(app.player.moment.chain.positions).max() < 1e5
    app.press("Ctrl+S")
    again = Player(load_scene(next(Path().glob("*.toml"))))
    again.tick(1e5, until_finished=True)
    assert again.moment.chain.simulation.positions.tobytes() == app.player.moment.chain.simulation.positions.tobytes()


def test_sliders_by_keyboard_and_mouse(open_app):
    app = open_app()
    app.press("P", "→", "↓", "←")
    assert (app.player.setup.chain.blocks, app.player.setup.chain.static_friction) == (31, 70)
    rail = app.sliders.controls[4]
    app.drag((rail.centre_x, rail.centre_y), (rail.right + 50, 0))
    assert app.player.setup.belt.exponent == -1
    app.press("↓", "Enter")
    assert (app.player.setup.chain, app.player.setup.belt) == (Chain(bumpers=True), Belt())


def test_clicks_the_wheel_and_the_idle_pointer(open_app):
    app = open_app()
    plot = app.frame.time_plots[1]
    point = float(plot.xs(120)), plot.rect.centre_y
    app.drag(point, point)
    assert app.player.step == 120 * 500
    app.drag(app.block_point(3), app.block_point(3))
    assert app.player.view.focus == pytest.approx(app.player.moment.chain.positions[3])
    app.settle(pygame.event.Event(pygame.MOUSEWHEEL, y=4))
    assert app.frame.tracks[0].scale == pytest.approx(2 * app.canvas.true_scale)
    assert pygame.mouse.get_visible()
    app.settle(seconds=4)
    assert not pygame.mouse.get_visible()


def test_a_fault_stops_explains_and_can_be_passed(open_app):
    app = open_app("from-rest", **{"belt.random": False, "belt.speed": 500})
    app.settle(seconds=30)
    step = app.player.step
    assert "crossed" in app.player.fault
    app.press("Space")
    app.play(5)
    assert app.player.step > step
    assert not app.player.fault


def test_a_saved_take_replays_when_dropped(open_app):
    app = open_app()
    app.press("R")
    app.settle(seconds=2)
    app.press("Ctrl+S", "Ctrl+S")
    saved, (take, _) = state_of(app.player), sorted(Path().glob("*.toml"))
    app.press("N")
    app.drop(take)
    app.player.tick(60, until_finished=True)
    assert state_of(app.player) == saved


def test_dropped_prices_replace_the_dow_and_bad_ones_are_explained(open_app):
    app = open_app()
    Path("bad.csv").write_text("Date,Close\n2024-01-02,0\n")
    np.savetxt("mine.csv", 100 + np.random.default_rng(1).normal(size=500))
    app.drop("bad.csv")
    wait_for(lambda: app.settle() or "line 2" in app.messages.latest, "the error")
    app.drop("mine.csv")
    assert wait_for(lambda: app.settle() or app.market, "the prices").facts.days == 500


def test_saving_the_scene_reloads_it_unless_it_is_broken(open_app):
    path = Path("talk.toml")
    path.write_text("[[steps]]\n[[steps]]\ncaption = 'one'")
    app = open_app(path)
    app.press("PageDown")
    messages = {
        "caption = 'two!'": "Reloaded",
        "caption = 'two!'\nbelt.speed = 1": "Reloaded talk.toml: step 2: belt.speed has no effect",
        "caption = 3": "step 2",
    }
    for text, message in messages.items():
        path.write_text(f"[[steps]]\n[[steps]]\n{text}")
        for _ in range(3):
            app.settle(seconds=0.3)
        assert app.player.view.caption == "two!"
        assert message in app.messages.latest


def test_a_paused_or_hidden_window_rests_until_something_happens(open_app, monkeypatch):
    app, shown = open_app(), []
    monkeypatch.setattr(app.screen, "show", shown.append)

    def draws(*events):
        shown.clear()
        app.settle(*events, seconds=0.1)
        return bool(shown) and not app.is_resting

    app.press("Space")
    for _ in range(60):
        draws()
    assert not draws()
    assert draws(pygame.event.Event(pygame.WINDOWEXPOSED))
    app.press("Space")
    assert all(draws() for _ in range(60))
    assert not draws(pygame.event.Event(pygame.WINDOWMINIMIZED)) and not shown
    assert draws(pygame.event.Event(pygame.WINDOWRESTORED))


def test_the_pointer_counts_in_points_and_the_picture_in_pixels(open_app):
    screen = copy(open_app().screen)
    screen._window = SimpleNamespace(size=(400, 225), get_surface=lambda: pygame.Surface((800, 450)))
    assert screen.to_pixels((100, 50)) == (200, 100)


def test_the_sheet_is_clickable_and_lights_up_the_line_of_a_block(open_app):
    app, accent = open_app(), THEMES["dark"].accent
    sheet = app.frame.sheet
    for point in (app.block_point(7), (sheet.x(sbviz.simulate(days=190).index[-1]) - 200, sheet.y(190 * 500))):
        app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=point))
        block, row = app.frame.pointed, round(sheet.y(195 * 500))
        lit = np.flatnonzero(abs(app.canvas.rgb()[row, : int(sheet.rect.right)] - channels(accent)).max(axis=1) < 9)
        assert lit.mean() == pytest.approx(sheet.x(app.player.timeline.at(195 * 500).positions[block]), abs=1.5)
    app.drag(point, point)
    assert app.player.step == 190 * 500


def test_tab_gives_back_the_panels_that_it_replaced(open_app):
    app = open_app()
    app.press("G", "O")
    panels = app.player.view.panels
    app.press("Tab", "Tab")
    assert app.player.view.panels == panels


def test_forces_go_on_a_large_block_without_a_second_panel(open_app):
    app = open_app("one-block")
    places = set(app.frame.places)
    app.press("A")
    rect = app.frame.places["chain"]
    assert set(app.frame.places) == places
    assert (app.canvas.pixels[rect.top : rect.bottom] == THEMES["dark"].accent).any()


@pytest.mark.parametrize("keys", ["P", "A", "V", "V P Space", "Ctrl+S", "X X X Ctrl+S P"])
def test_the_windows_own_things_cover_no_caption_or_number(open_app, without_filming, keys):
    app = open_app("lecture")
    app.player.go_to_step(4)
    app.press(*keys.split())
    app.play(3)
    window = app.canvas
    alone = Canvas(window.size, window.theme, window.text_size)
    draw_frame(alone, app.player, None, app.frame.area)
    for _, rect, *_ in alone.writings:
        inside = np.s_[int(rect.top) : int(rect.bottom), int(rect.left) : int(rect.right)]
        if not rect.meets(app.frame.footer):
            np.testing.assert_array_equal(window.pixels[inside], alone.pixels[inside])
    assert not any(one.rect.meets(other.rect) for one, other in combinations(window.writings, 2))


def test_a_held_arrow_winds_on_and_ever_faster(open_app):
    app, steps = open_app(), []
    app.settle(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_LEFT, mod=pygame.KMOD_LSHIFT))
    for _ in range(3):
        steps.append(app.player.step)
        app.play(62)
    assert steps[1] - steps[2] > 1.5 * (steps[0] - steps[1]) > 4000


def test_faster_and_slower_say_what_the_belt_did(open_app):
    app = open_app()
    for key, word in (("↑", "faster"), ("↓", "slower")):
        before = app.player.setup.belt.min_speed
        app.press(key)
        app.settle(seconds=2)
        assert (app.player.setup.belt.min_speed > before) == (word == "faster")
        assert marks_of(app.player.moment)[-1][1] == word
        assert word in [writing.words for writing in app.canvas.writings]


def test_a_restart_takes_the_block_out_of_the_hand(open_app):
    app = open_app()
    x, y = app.block_point(-1)
    app.settle(pygame.event.Event(pygame.MOUSEBUTTONDOWN, pos=(x, y), button=1))
    app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=(x + 20, y)))
    assert app.player.moment.chain.simulation.held == 29
    app.press("Home")
    app.settle(pygame.event.Event(pygame.MOUSEMOTION, pos=(x + 30, y)))
    assert app.player.moment.chain.simulation.held is None
    app.settle(pygame.event.Event(pygame.MOUSEBUTTONUP, pos=(x + 30, y), button=1))
    assert not app.player.timeline.changes
