"""What a chain and its twin are called: each by the way in which it differs from the other."""

from typing import NamedTuple

from sbviz.paint.plot import number
from sbviz.physics.parameters import Setup
from sbviz.playback.moment.pose import Pose
from sbviz.scene.schema import difference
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
        return Name(_differences(words, pose.setup, moment.setup) or plain, theme.accent)
    differences = _differences(words, pose.setup, moment.twin.setup) if moment.twin else ""
    return Name(differences or words.index, theme.text)


def _differences(words: Words, own: Setup, other: Setup) -> str:
    of_belt = [f"belt {_setting(key, value)}" for key, value in difference(own.belt, other.belt).items()]
    if own.belt.kind != other.belt.kind:  # two kinds have no keys in common to compare
        of_belt = [belt_name(words, own.belt)]
    of_chain = [_chain_setting(words, key, value) for key, value in difference(own.chain, other.chain).items()]
    return ", ".join(of_belt + of_chain)


def _chain_setting(words: Words, key: str, value: float) -> str:
    if key == "blocks":
        return f"{value:,} {words.blocks}"
    if key != "kinetic_ratio":
        return _setting(key, value)
    if value == 1:
        return words.no_drop
    return with_number(words.drop, f"{100 * value:g}%")


def _setting(key: str, value: float) -> str:
    """As in "static friction 50"."""
    name = key.replace("_", " ")
    if isinstance(value, bool):
        return name if value else f"no {name}"
    return f"{name} {number(value)}"
