"""What is written twice, in Python and for the browser, gives the same in both."""

import json
from itertools import islice

import numpy as np
import pytest

from sbviz.market import trading
from sbviz.physics.driver import BELT_SPEED, INDEX
from sbviz.physics.simulation import Simulation
from sbviz.playback.player import Player
from sbviz.scene.actions import apply
from sbviz.scene.format import Action
from sbviz.window.run_commands import belt_at

# Three blocks from rest at a belt speed of 5: the index after days 1 to 10, from a solver that locates each event.
EXACT = [125, 150, 161.956, 186.956, 211.917, 211.898, 226.261, 251.261, 267.601, 290.460]

CLOSES = """
    const closes = [];
    for (let day = 0; day < arguments[0]; day++) {
        app.run.advance(CONTENTS.setup.steps_per_day);
        closes.push(app.run.events.last);
    }
    return JSON.stringify([closes.map(close => close.index), closes.map(close => close.beltSpeed)]);
"""


def closes_in(browser, days):
    return np.array(json.loads(browser.execute_script(CLOSES, days)))


def at_opening(scene):
    simulation = Simulation(scene)
    simulation.advance(scene.opening_step - simulation.step)
    return simulation


def test_three_blocks_from_rest_follow_the_exact_solution(browser, open_page):
    open_page("from-rest", {"chain.blocks": 3, "belt.random": False, "belt.speed": 5})
    index, _ = closes_in(browser, 10)
    assert index == pytest.approx(EXACT, abs=0.02)


def test_20000_days_have_the_kernels_statistics(browser, open_page):
    """The kernel's figures are the mean and the standard deviation over seeds 1 to 16, of 20,000 days each."""
    open_page(settings={"seed": 100})
    index, _ = closes_in(browser, 20_000)
    returns = np.diff(np.log(index))
    assert returns.std() == pytest.approx(0.01133, abs=2 * 0.00015)
    assert index.mean() == pytest.approx(4048.8, abs=2 * 1.0)
    assert np.corrcoef(returns[1:], returns[:-1])[0, 1] == pytest.approx(0.579, abs=2 * 0.007)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("paper", {}),
        ("paper", {"seed": 2**63 - 1, "belt.exponent": -1, "belt.max_speed": 20, "belt.hold_days": 0.37}),
        ("one-block", {"chain.stretch_rate": 0, "time.dt": 0.02, "time.steps_per_day": 300}),
    ],
)
def test_the_page_goes_on_where_the_window_opens_with_the_same_belt(browser, open_page, name, settings):
    scene = open_page(name, settings)
    index, speeds = closes_in(browser, 20)
    expected = at_opening(scene).advance(20 * scene.time.steps_per_day).closes[:, 0]
    assert speeds == pytest.approx(expected[:, BELT_SPEED], abs=1e-12)
    assert index == pytest.approx(expected[:, INDEX], abs=1e-5)


def test_the_hand_the_bumpers_and_the_sliders_do_what_the_windows_do(browser, open_page):
    scene = open_page()
    simulation = at_opening(scene)
    moves = {
        "simulation.hold(29, 9000)": Action(hold=(30, 9000), chain={"bumpers": True}),
        "simulation.hold(12, 0)": Action(hold=(13, 0)),
        "simulation.release()": Action(release=True),
        "simulation.setKineticRatio(0.1)": Action(chain={"kinetic_ratio": 0.1}),
        "simulation.setBeltSpeed(38)": Action(belt=belt_at(scene.belt, 38)),
        "simulation.setBlocks(12)": Action(chain={"blocks": 12}),
        "simulation.setBlocks(15)": Action(chain={"blocks": 15}),
        "simulation.setRandom(false)": Action(belt={"random": False}),
        "simulation.setBeltSpeed(400)": Action(belt={"speed": 400}),
    }
    for script, action in moves.items():
        apply(simulation, action)
        simulation.advance(300)
        positions, fast_slip = browser.execute_script(f"""
            const simulation = app.run.simulation, chain = simulation.chain;
            {script};
            app.run.advance(300);
            return [chain.blocks.map(block => block.position), chain.fastSlip];
        """)
        assert positions == pytest.approx(simulation.positions, abs=0.01), script
        assert fast_slip == pytest.approx(simulation.setup.chain.fast_slip)
    assert simulation.bumps


SIGHTS = """
    const [steps, count] = arguments, {events} = app.run;
    return JSON.stringify(Array.from({length: count}, () => {
        app.run.advance(steps);
        const {headline, swept, today, kindOf} = events.look(app.run.day, app.times);
        const days = [...events.closes.slice(-20), today];
        const kinds = days.map(close => ["ordinary", "avalanche", "chance"].indexOf(kindOf(close)));
        return {headline, swept, kinds, returns: days.map(close => close.logReturn)};
    }));
"""
NO_DROP = {"chain.kinetic_ratio": 1, "chain.blocks": 20, "chain.bumpers": True, "belt.random": False, "belt.speed": 40}


def sights_of(browser, scene, steps, count):
    """What the page and the window make of the same moments."""
    player = Player(scene)
    for row, sight in enumerate(json.loads(browser.execute_script(SIGHTS, steps, count)), 1):
        player.do(Action(goto=scene.opening_step + row * steps))
        player.tick(0)
        yield sight, player.moment.events


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, {"fall", "crash", "fast_day"}),
        ({"view.speed": 4}, {"fall", "crash", "fast_day"}),
        ({"belt.random": False}, {"fall", "crash"}),
        ({"chain.blocks": 60}, {"fall", "crash", "fast_day"}),
        (NO_DROP, set()),
    ],
)
def test_the_headline_and_the_colours_of_blocks_and_days_are_the_windows(browser, open_page, settings, words):
    told = set()
    for sight, events in sights_of(browser, open_page(settings=settings), steps=331, count=299):
        headline = sight["headline"] and tuple(sight["headline"][key] for key in ("word", "number", "opacity"))
        assert headline == (events.headline and pytest.approx(events.headline, abs=1e-5)), events.pose.day
        assert sight["swept"] == events.swept.tolist() or events.pose.exposure  # which each blurs in its own way
        assert sight["kinds"] == events.kinds[-21:].tolist()
        assert sight["returns"] == pytest.approx(events.log_returns[-21:], abs=1e-5)
        told |= {headline[0]} if headline else set()
    assert told == words


@pytest.mark.parametrize(("name", "settings"), [("slow-belt", {}), ("constant-belt", {"chain.blocks": 8})])
def test_where_the_chain_comes_to_rest_an_avalanche_is_the_windows_slip_patch(browser, open_page, name, settings):
    scene = open_page(name, settings)
    swept = 0
    # The page knows nothing of a patch's past before its opening.
    for sight, events in islice(sights_of(browser, scene, steps=85, count=250), 50, None):
        assert sight["swept"] == events.swept.tolist()
        swept += sum(sight["swept"])
        if events.headline and events.headline.word == "avalanche" and events.headline.opacity == 1:
            assert (sight["headline"]["word"], sight["headline"]["number"]) == events.headline[:2]
    assert swept


def test_a_round_is_played_by_the_windows_rules(browser, open_page):
    scene = open_page("game")
    presses = {201: 1, 207: 1, 208: 2, 215: 3, 216: 1, 240: 1, 263: 1, 264: 1}  # by the day in which they come
    script = """
        const presses = arguments[0], shown = [];
        const text = id => document.getElementById(id).textContent;
        document.getElementById("deal").click();
        for (let day = 201; day <= 264; day++) {
            for (let press = 0; press < (presses[day] ?? 0); press++) document.getElementById("trade").click();
            app.run.advance(500);
            app.showControls();
            shown.push(["player", "robot", "holder", "game-clock"].map(text));
        }
        app.isPaused = true;
        const {round, events: {closes}} = app.run;
        return [closes.slice(-63, -1), shown, [round.player, round.robot, round.holder], text("game-news")];
    """
    closes, shown, wallets, news = browser.execute_script(script, presses)

    before, *index = (close["index"] for close in closes)
    index = np.array(index)
    days = range(203, 203 + trading.ROUND_DAYS + 1)
    totals = np.cumsum(list(presses.values()))
    orders = [trading.Order(day, total % 2 == 1) for day, total in zip(presses, totals, strict=True)]
    stances = trading.following(orders, days), trading.robot(index, before), trading.holding(index)
    worths = np.array([trading.wallet(index, each) for each in stances]).T
    assert [row[:3] for row in shown[2:-1]] == [[f"{worth:.1f}" for worth in row] for row in worths]
    assert [wallet["worth"] for wallet in wallets] == pytest.approx(worths[-1], rel=1e-12)
    assert [row[3] for row in shown[:3] + shown[-3:]] == ["2", "1", "days left: 60", "days left: 1", "", ""]
    you, robot, holding = worths[-1]
    assert holding < you < robot and news == scene.words.game_beat_holding
