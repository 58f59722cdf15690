"""Playing the trading game: what keys, clicks and a remote do while a round is shown."""

from sbviz.playback.player import Player
from sbviz.scene.format import Action
from sbviz.scene.game import ON_CHAIN, ON_MARKET
from sbviz.view.panels.game.score import orders_until
from sbviz.window import run_commands

NO_PEEKING = "No looking ahead in the game"


def is_in_play(player: Player) -> bool:
    """True from the countdown until a moment after the score, so that a late click does not turn the step."""
    this_round = player.round
    if this_round is None or player.fault:
        return False
    return this_round.opening_step <= player.furthest < this_round.stop_step


def is_real(player: Player) -> bool:
    return player.round is not None and player.round.is_real


def wants_index(player: Player) -> bool:
    """Whether the class's latest order was to buy."""
    orders = orders_until(player.timeline, player.step)
    return bool(orders) and orders[-1].buys


def trade(player: Player) -> str:
    """Buy if the class is out, and sell if it is in. Twice in one day takes the order back."""
    this_round = player.round
    if this_round is None:
        return "There is nothing to trade here. Try: sbviz game"
    if player.step >= this_round.last_step:
        return "The round is over; N deals a new one"
    if player.step < this_round.opening_step:
        return "The round has not begun"
    if player.position < player.furthest:
        return "No trading on days that you have seen; N deals a new round"
    player.do(Action(trade="sell" if wants_index(player) else "buy"))
    return ""  # the panel says it


def takes_remote(player: Player) -> bool:
    """Whether a remote's forward button plays the game, rather than starting or turning a lecture step."""
    if player.slide:
        return is_in_play(player) and not player.slide.waits_to_move
    return player.round is not None


def press_remote(player: Player) -> str:
    return trade(player) if is_in_play(player) else new_round(player)


def new_round(player: Player) -> str:
    run_commands.new_seed(player)
    return ""  # the countdown says it


def switch_market(player: Player) -> str:
    """Deal a round on the real market in place of the chain, or the other way."""
    player.do(Action(view={"panels": ON_CHAIN if is_real(player) else ON_MARKET}))
    return new_round(player)


def hint(player: Player) -> str:
    """What the footer says before and after a round."""
    this_round = player.round
    if this_round is None:
        return ""
    if player.slide and player.slide.waits_to_move:
        return "PageDown starts the round. Then Enter, a click or the remote buys and sells."
    if player.step < this_round.first_step:
        return "Enter, a click or the remote buys and sells."
    if player.step < this_round.stop_step or player.slide:
        return ""
    other = "the chain" if this_round.is_real else "the real market"
    return f"N: a new round. Tab: {other}."
