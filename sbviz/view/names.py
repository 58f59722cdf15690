"""What a chain and its twin are called: each by the way in which it differs from the other."""

from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import asdict

from sbviz.paint.plot import number
from sbviz.physics.parameters import Belt, Chain, Table
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import Words, belt_name, with_number
from sbviz.view.panel import Frame


class Name(NamedTuple):
    text: str
    colour: int  # also that of its index


def name_of(frame: Frame, pose: Pose) -> Name:
    moment = frame.moment
    words = frame.words
    theme = frame.canvas.theme
    if pose is moment.twin:
        plain = words.twin if moment.timeline.run.twin.nudge else words.plain_twin
        return Name(_differences(words, pose, moment.chain) or plain, theme.accent)
    differences = _differences(words, pose, moment.twin) if moment.twin else ""
    return Name(differences or words.index, theme.text)


def _differences(words: Words, own: Pose, other: Pose) -> str:
    of_belt = _belt_differences(words, own.setup.belt, other.setup.belt)
    of_chain = _chain_differences(words, own.setup.chain, other.setup.chain)
    return ", ".join(of_belt + of_chain)


@lru_cache(maxsize=4)
def _belt_differences(words: Words, own: Belt, other: Belt) -> tuple[str, ...]:
    """Belts of two kinds have no keys in common to compare."""
    kind = belt_name(words, own)
    if kind != belt_name(words, other):
        return (kind,)
    return tuple(f"belt {_setting(key, value)}" for key, value in _own_values(own, other).items())


@lru_cache(maxsize=4)
def _chain_differences(words: Words, own: Chain, other: Chain) -> tuple[str, ...]:
    return tuple(_chain_setting(words, key, value) for key, value in _own_values(own, other).items())


def _chain_setting(words: Words, key: str, value: float) -> str:
    if key == "blocks":
        return f"{value:,} {words.blocks}"
    if key != "kinetic_ratio":
        return _setting(key, value)
    if value == 1:
        return words.no_drop
    return with_number(words.drop, f"{100 * value:g}%")


def _own_values(own: Table, other: Table) -> dict[str, float]:
    return {key: value for key, value in asdict(own).items() if value != getattr(other, key)}


def _setting(key: str, value: float) -> str:
    """As in "static friction 50"."""
    name = key.replace("_", " ")
    if isinstance(value, bool):
        return name if value else f"no {name}"
    return f"{name} {number(value)}"
