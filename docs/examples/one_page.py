"""Sándor and Néda's spring-block model (arXiv:1409.1748) on one page. Copy it, and change the physics."""

import numpy as np
from numba import njit

BLOCKS = 30  # N; each has mass 1
REST_LENGTH = 50.0  # l
STATIC = 71.4  # F_st, the force that breaks a block loose
KINETIC = 0.45 * STATIC  # F_k
DT = 0.01
STEPS_PER_DAY = 500
WARMUP_DAYS = 300


@njit
def tension(stretch):
    if stretch < -1.1 * REST_LENGTH:
        raise ValueError("Two blocks passed through each other. Try a milder change to the model.")
    if abs(stretch) <= 20:
        return stretch  # T(d) = d
    b = 0.01 if stretch > 0 else 0.2
    return np.sign(stretch) * (20 + (np.exp(b * (abs(stretch) - 20)) - 1) / b)  # T(d) = ±(20 + (e^b(|d|−20) − 1) / b)


@njit
def kinetic_friction(slip_speed):
    return KINETIC  # Coulomb's law: the same at any speed |v − u|


@njit
def step(x, move, v, a, slip, u, static):
    """One time step on a belt of speed u. `move` is x(t) − x(t − dt), and `slip` is sign(v − u), or 0 while stuck."""
    pull_back = tension(x[0] - REST_LENGTH)  # the first spring is tied to the wall, at 0
    for i in range(len(x)):
        pull_on = tension(x[i + 1] - x[i] - REST_LENGTH) if i + 1 < len(x) else 0.0
        force = pull_on - pull_back  # F_i = T(x_i+1 − x_i − l) − T(x_i − x_i−1 − l)
        pull_back = pull_on
        if slip[i] != 0:
            slip[i] = np.sign(v[i] - u)  # the belt may have changed its speed
        elif abs(force) > static[i]:  # it breaks loose when |F| > F_st
            slip[i] = np.sign(force)
            v[i] = u
            move[i] = u * DT
            a[i] = force - slip[i] * kinetic_friction(0.0)
        if slip[i] == 0:
            x[i] += u * DT  # a stuck block rides the belt
            v[i] = u
            continue
        a_before = a[i]
        a[i] = force - slip[i] * kinetic_friction(abs(v[i] - u))  # a = F − F_k sign(v − u)
        v[i] = move[i] / DT + DT * (11 * a[i] - 2 * a_before) / 6  # v(t + dt), to third order
        move[i] += a[i] * DT**2  # x(t + dt) = 2 x(t) − x(t − dt) + a dt²
        x[i] += move[i]
        if (v[i] - u) * slip[i] <= 0:  # it sticks when v − u changes sign
            slip[i] = 0
            v[i] = u


@njit
def run(state, speeds):
    """Move `state` on by a day for each belt speed. Returns the index at each close."""
    x, move, v, a, slip = state
    static = np.full(len(x), STATIC)
    index = np.empty(len(speeds))
    for day, u in enumerate(speeds):
        for _ in range(STEPS_PER_DAY):
            step(x, move, v, a, slip, u, static)
        index[day] = x.mean()  # X = Σ x_i / N
    return index


def at_rest():
    x = REST_LENGTH * np.arange(1, BLOCKS + 1)
    move, v, a, slip = np.zeros((4, BLOCKS))
    return x, move, v, a, slip


def belt_speeds(days, seed):
    """A speed for each day of the warm-up and the run. They are the ones that sbviz draws for this seed."""
    share = np.random.Generator(np.random.PCG64(seed).advance(-WARMUP_DAYS)).random(WARMUP_DAYS + days)
    speeds = (5.0**-2 - share * (5.0**-2 - 100.0**-2)) ** -0.5  # p(u) ∝ u⁻³ from 5 to 100
    return np.round(speeds * 2**20) / 2**20  # rounded, so that every computer gets the same


def simulate(days, seed=1):
    return run(at_rest(), belt_speeds(days, seed))[WARMUP_DAYS:]


if __name__ == "__main__":
    print(f"Daily volatility: {np.diff(np.log(simulate(5000))).std():.4f}")
