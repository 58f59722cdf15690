"""What a twin is: the first chain with a few keys of its own, which no later change touches."""

from msgspec.structs import replace

from sbviz.errors import InputError
from sbviz.physics.parameters import Belt, Setup
from sbviz.scene.format import Action, Patch, Scene, Twin
from sbviz.scene.schema import convert, patched

_SPEED_LIMITS = {"min_speed", "max_speed"}  # one without the other could end up on its wrong side


def twin_run(run: Scene) -> Scene:
    """The run of a twin that the scene has from its start. It warms up by itself."""
    return patched(run, _differences(run.twin))


def forked_twin(fork: Action) -> Twin:
    return convert({"twin": fork.twin}, Scene).twin


def as_retuning(fork: Action) -> Action:
    """What a fork does to the copy of the running chain."""
    twin = forked_twin(fork)
    return Action(step=fork.step, chain=fork.chain | twin.chain, belt=fork.belt | twin.belt)


def share_of(change: Action, twin: Twin) -> Action:
    """The part of a change to the first chain that its twin follows."""
    own_belt = set(twin.belt)
    if own_belt & _SPEED_LIMITS:
        own_belt |= _SPEED_LIMITS
    chain = {key: value for key, value in change.chain.items() if key not in twin.chain}
    belt = {key: value for key, value in change.belt.items() if key not in own_belt}
    return replace(change, chain=chain, belt=belt)


def with_both_limits(twin: Twin, own_belt: Belt) -> Twin:
    """The twin with both speed limits if it has one, since in a new run the first chain's may lie past its own."""
    if _SPEED_LIMITS.isdisjoint(twin.belt):
        return twin
    limits = {key: getattr(own_belt, key) for key in sorted(_SPEED_LIMITS)}
    return replace(twin, belt=twin.belt | limits)


def check_twin(setup: Setup, twin: Twin) -> None:
    try:
        blocks = patched(setup, _differences(twin)).chain.blocks
    except InputError as error:
        raise InputError(f"in the twin, {error}") from None
    if twin.nudge and twin.block > blocks:
        raise InputError(f"twin.block is {twin.block}, but the chain has {blocks} blocks.")


def _differences(twin: Twin) -> Patch:
    return {"chain": twin.chain, "belt": twin.belt}
