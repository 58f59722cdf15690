"""The model's parameters. Every default is the paper's value."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

MAX_BLOCKS = 1000
MAX_DAYS = 10_000_000

Speed = Annotated[float, Meta(ge=0.01, le=10_000)]
Rate = Annotated[float, Meta(ge=0, le=1)]


class Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """A table of a scene file."""


class Chain(Table, frozen=True, kw_only=True):
    blocks: Annotated[int, Meta(ge=1, le=MAX_BLOCKS)] = 30
    rest_length: Annotated[float, Meta(ge=1, le=500)] = 50.0
    linear_limit: Annotated[float, Meta(ge=0, le=1e9)] = 20.0
    compression_rate: Rate = 0.2
    stretch_rate: Rate = 0.01
    static_friction: Annotated[float, Meta(ge=0.01, le=10_000)] = 71.4
    kinetic_ratio: Annotated[float, Meta(ge=0.001, le=1)] = 0.45
    bumpers: bool = False
    leaf_stiffness: Annotated[float, Meta(ge=0, le=100)] = 0.0  # of a spring from each block to its resting place
    weakening_speed: Annotated[float, Meta(ge=0, le=1e9)] = 0.0  # the slip that halves kinetic friction; 0 is none

    @property
    def kinetic_friction(self) -> float:
        return self.kinetic_ratio * self.static_friction

    @property
    def fast_slip(self) -> float:
        """A slip speed that about one slipping block in a hundred passes: the top of the colour scale."""
        return 2 * (self.static_friction - self.kinetic_friction) + 10


class Belt(Table, frozen=True, kw_only=True):
    random: bool = True
    speed: Speed = 9.5
    min_speed: Speed = 5.0
    max_speed: Speed = 100.0
    exponent: Annotated[float, Meta(ge=-20, le=20)] = -3.0
    hold_days: Annotated[float, Meta(ge=1e-6, le=1e6)] = 1.0
    mood: Annotated[float, Meta(ge=0, le=5)] = 0.0  # the spread of the logarithm of a slow factor on the speeds

    def __post_init__(self) -> None:
        if self.min_speed > self.max_speed:
            raise ValueError(f"min_speed ({self.min_speed:g}) is above max_speed ({self.max_speed:g})")

    @property
    def kind(self) -> Literal["constant", "random", "moody"]:
        if not self.random:
            return "constant"
        return "moody" if self.mood else "random"


class Time(Table, frozen=True, kw_only=True):
    dt: Annotated[float, Meta(ge=1e-5, le=1)] = 0.01
    steps_per_day: Annotated[int, Meta(ge=1, le=1_000_000)] = 500
    warmup_days: Annotated[int, Meta(ge=0, le=MAX_DAYS)] | None = None


class Setup(Table, frozen=True, kw_only=True):
    """Everything that decides a run, apart from what is done to it on the way."""

    seed: Annotated[int, Meta(ge=0, le=2**63 - 1)] = 1
    chain: Chain = Chain()
    belt: Belt = Belt()
    time: Time = Time()

    @property
    def hold_steps(self) -> int:
        return max(1, round(self.belt.hold_days * self.time.steps_per_day))
