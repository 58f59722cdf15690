"""The trading game under a lecturer's hands."""

from pathlib import Path

import pygame
import pytest

from sbviz.cli import main
from sbviz.scene.files import load_scene
from sbviz.scene.game import on_real_market
from sbviz.window.commands import buttons_of

LECTURE = """
[[steps]]
question = "Can you beat the robot?"
caption = "Shout!"
still = true
view = { panels = ["chain", "game"], speed = 0.45 }

[[steps]]
caption = "And so"
"""


def trades(app):
    return [change.trade for change in app.player.timeline.changes]


def test_a_key_a_click_a_remote_and_a_button_each_trade(open_app):
    app = open_app("game")
    app.press("Enter", "PageDown")
    app.drag(*[app.block_point(5)] * 2)
    app.click("Buy")
    assert trades(app) == ["buy", "sell", "buy", "sell"]


def test_a_remote_starts_the_round_then_trades_and_moves_on_after_the_score(open_app):
    Path("talk.toml").write_text(LECTURE)
    app = open_app("talk.toml")
    app.press("PageDown")
    assert (app.player.paused, trades(app)) == (False, [])
    app.press("PageDown", ".", "PageDown")  # the last only ends the blank
    assert trades(app) == ["buy"]
    app.player.tick(55)
    app.press("PageDown")  # a shout that came too late
    assert (app.player.slide.number, trades(app)) == (0, ["buy"])
    app.player.tick(2)
    app.press("PageDown")
    assert app.player.slide.number == 1


def test_an_arrow_leaves_a_round_early(open_app):
    Path("talk.toml").write_text(LECTURE)
    app = open_app("talk.toml")
    app.press("→", "→")
    assert app.player.slide.number == 1


def test_nothing_looks_ahead_and_days_that_were_seen_cannot_be_traded(open_app):
    app = open_app("game")
    app.player.tick(20)
    now = app.player.step
    app.press("C", "Shift+C", "→")
    assert (app.player.step, app.player.shuttle) == (now, 0)

    app.settle(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_LEFT, mod=0))
    app.player.tick(60)
    assert app.player.step == app.player.round.opening_step
    app.settle(pygame.event.Event(pygame.KEYUP, key=pygame.K_LEFT, mod=0), seconds=0.2)
    app.settle()
    app.press("Enter")
    assert trades(app) == []
    app.player.tick(21)
    app.press("Enter")
    assert trades(app) == ["buy"]


@pytest.mark.parametrize(("key", "is_real"), [("N", False), ("PageDown", False), ("Tab", True)])
def test_after_the_score_a_new_round_can_be_dealt(open_app, key, is_real):
    app = open_app("game", seed=10**7)
    app.press("Enter")
    app.player.tick(60)
    app.press(key)
    app.player.tick(1)
    player = app.player
    assert player.round.opening_step < player.step < player.round.first_step
    assert (trades(app), player.round.is_real) == ([], is_real)
    assert player.setup.seed != 10**7


def test_the_sliders_stay_shut_in_a_round(open_app):
    app = open_app("game")
    app.press("P", "→")
    assert app.player.setup.chain.blocks == 30


def test_other_scenes_have_no_trades_and_no_buttons_for_them(open_app):
    app = open_app()
    app.press("Enter")
    assert trades(app) == []
    assert not {"Enter", "N"} & {button.key for button in buttons_of(app.session)}


def test_prices_open_the_game_on_that_market_but_leave_a_take_alone(open_app):
    assert not main(["record", "game", "--prices", "djia", "-o", "own.png", "--size", "320x180"])
    assert not main(["record", "game", "--panels", "real-game", "-o", "dow.png", "--size", "320x180"])
    assert Path("own.png").read_bytes() == Path("dow.png").read_bytes()
    take = open_app("game").player.take()
    assert on_real_market(take) == take
    assert on_real_market(load_scene("paper")) == load_scene("paper")
