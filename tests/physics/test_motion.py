"""The kernel against closed forms and independent solvers."""

import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from sbviz.physics import belt, mechanics
from sbviz.physics.forces import Forces, energy_budget
from sbviz.physics.parameters import Belt, Chain
from tests.helpers import from_rest, scene

pytestmark = pytest.mark.arithmetic

STATIC, KINETIC = 71.4, 0.45 * 71.4


def pull(stretch):
    if abs(stretch) <= 20:
        return stretch
    rate = 0.2 if stretch < 0 else 0.01
    return math.copysign(20 + (math.exp(rate * (abs(stretch) - 20)) - 1) / rate, stretch)


def forces(x):
    tensions = [pull(gap - 50) for gap in np.diff([0, *x])]
    return np.diff([*tensions, 0])


def paper_scheme(blocks, speeds, dt=0.01, steps_per_day=500):
    """Appendix B, word for word. Yields the positions at each day's close."""
    x = 50.0 * np.arange(1, blocks + 1)
    before, v, last_a, way = x.copy(), np.zeros(blocks), np.zeros(blocks), np.zeros(blocks)
    for u in speeds:
        way = np.where(way != 0, np.sign(v - u), 0)
        for _ in range(steps_per_day):
            for i, force in enumerate(forces(x)):
                if not way[i] and abs(force) > STATIC:
                    way[i] = np.sign(force)
                    before[i], last_a[i] = x[i] - u * dt, force - way[i] * KINETIC
                if not way[i]:
                    x[i] += u * dt
                    continue
                a = force - way[i] * KINETIC
                v[i] = (x[i] - before[i]) / dt + dt * (11 * a - 2 * last_a[i]) / 6
                x[i], before[i], last_a[i] = 2 * x[i] - before[i] + a * dt**2, x[i], a
                if (v[i] - u) * way[i] <= 0:
                    way[i] = 0
        yield x.copy()


def event_solver(blocks, u, times):
    """The differential equations, with every stick and slip located exactly."""
    state, way, now, index = np.r_[50.0 * np.arange(1, blocks + 1), np.full(blocks, u)], np.zeros(blocks), 0.0, []

    def event(i):
        def crossing(_, y):
            return (u - y[blocks + i]) * way[i] if way[i] else abs(forces(y[:blocks])[i]) - STATIC

        crossing.terminal, crossing.direction = True, 1
        return crossing

    def slope(_, y):
        return np.r_[y[blocks:], (forces(y[:blocks]) - way * KINETIC) * abs(way)]

    for time in times:
        while now < time:
            events = [event(i) for i in range(blocks)]
            solution = solve_ivp(
                slope, (now, time), state, "DOP853", events=events, rtol=1e-11, atol=1e-11, max_step=0.05
            )
            now, state = solution.t[-1], solution.y[:, -1]
            for i in np.flatnonzero([len(hits) for hits in solution.t_events]):
                force = forces(state[:blocks])[i]
                way[i], state[blocks + i] = (np.sign(force) if not way[i] or abs(force) > STATIC else 0), u
        index.append(state[:blocks].mean())
    return np.array(index)


@pytest.mark.parametrize("u", [1, 5, 20])
def test_one_block_has_the_closed_form_period(u):
    simulation = from_rest(
        chain__blocks=1, chain__linear_limit=1000, belt__random=False, belt__speed=u, time__steps_per_day=1
    )
    slipping = simulation.advance(200_000).closes[:, 0, 2]
    starts = np.flatnonzero(np.diff(slipping) > 0)
    drop = STATIC - KINETIC
    assert np.diff(starts).mean() * 0.01 == pytest.approx(2 * drop / u + 2 * (math.pi - math.atan(drop / u)), abs=0.02)


def test_three_blocks_converge_on_an_event_locating_solver():
    exact = event_solver(3, 5.0, 5.0 * np.arange(1, 11))
    assert exact[[2, 5, 9]] == pytest.approx([161.956, 211.898, 290.460], abs=1e-3)
    errors = []
    for steps in (500, 5000, 50_000):
        chain = from_rest(
            chain__blocks=3, belt__random=False, belt__speed=5, time__dt=5 / steps, time__steps_per_day=steps
        )
        errors.append(abs(chain.advance(10 * steps).closes[:, 0, 0] - exact).max())
    assert errors[0] < 0.021
    assert errors[0] > 4 * errors[1] > 16 * errors[2]


@pytest.mark.parametrize(("blocks", "days"), [(1, 12), (5, 25), (9, 30), (30, 15)])
def test_kernel_is_the_papers_scheme(blocks, days):
    simulation = from_rest(chain__blocks=blocks, seed=3)
    for expected in paper_scheme(blocks, belt.speeds(Belt(), 3, 0, days)):
        simulation.advance(500)
        np.testing.assert_allclose(simulation.positions, expected, rtol=0, atol=1e-5)


def test_belt_work_goes_into_springs_motion_and_heat():
    simulation, u = from_rest(chain__blocks=8, belt__random=False, time__dt=0.002), 9.5
    simulation.advance(100_000)
    traced = simulation.copy().advance(25_000, trace=5).trail

    def energy():
        stretches = np.diff(simulation.positions, prepend=0) - 50
        return sum(quad(pull, 0, stretch)[0] for stretch in stretches) + (simulation.velocities**2).sum() / 2

    start = energy()
    every_step = Forces.along(simulation.advance(25_000, trace=1).trail, simulation.setup.chain)
    work = every_step.friction.sum() * u * 0.002
    heat = KINETIC * abs(every_step.slip).sum() * 0.002
    assert energy() - start + heat == pytest.approx(work, rel=0.005)
    stored, moving, lost = energy_budget(traced, simulation.setup, 5)
    assert lost[-1] == pytest.approx(heat, rel=0.005)
    assert np.diff((stored + moving + lost)[[0, -1]]) == pytest.approx(work, rel=0.01)


@pytest.mark.parametrize("more", [{}, {"chain__leaf_stiffness": 0.1, "chain__weakening_speed": 20}])
def test_the_forces_along_a_trail_are_those_that_move_the_blocks(more):
    simulation = from_rest(chain__blocks=5, belt__random=False, chain__kinetic_ratio=0.1, **more)
    trail = simulation.advance(20_000, trace=1).trail
    acting = Forces.along(trail, simulation.setup.chain)
    acceleration = np.diff(acting.positions, 2, axis=0) / 0.01**2
    way = np.sign(acting.slip)
    is_steady = (way[:-2] == way[1:-1]) & (way[1:-1] == way[2:])
    assert set(way[1:-1][is_steady]) == {-1, 0, 1}
    np.testing.assert_allclose((acting.springs + acting.friction)[1:-1][is_steady], acceleration[is_steady], atol=1e-5)
    assert abs(acting.load[1:-1][is_steady & (way[1:-1] == 0)]).max() == pytest.approx(1, abs=0.01)
    np.testing.assert_allclose(simulation.forces.friction, acting.friction[-1])


@pytest.mark.parametrize("stretch", [-45.0, -20.0, 3.0, 21.0, 300.0])
def test_spring_law_and_its_integral(stretch):
    assert mechanics.spring_tension(Chain(), np.array(stretch)) == pytest.approx(pull(stretch))
    assert mechanics.spring_energy(Chain(), np.array(stretch)) == pytest.approx(quad(pull, 0, stretch)[0])


def test_a_rate_of_zero_is_a_linear_spring():
    chains = from_rest(chain__stretch_rate=0, chain__compression_rate=0), from_rest(chain__linear_limit=1e6)
    for chain in chains:
        chain.advance(20_000)
    np.testing.assert_array_equal(chains[0].positions, chains[1].positions)


@pytest.mark.parametrize(
    ("settings", "settles"),
    [({}, 95), ({"belt__random": False, "belt__speed": 0.5}, 2000), ({"chain__blocks": 1000}, 10_000)],
)
def test_warmup_outlasts_settling(settings, settles):
    assert 1.3 * settles < mechanics.warmup_days(scene(**settings)) < 3.5 * settles
    assert mechanics.warmup_days(scene()) == 300
