"""Winding back and forward while an arrow key is held."""

from sbviz.playback.player import Player
from sbviz.scene.format import Action

BACK, FORWARD = -1, 1
_SHORTEST = 0.12  # seconds that even a tap winds for
_FIRST_RATE = 3.0  # times the playback speed


class Winding:
    def __init__(self) -> None:
        self._way = 0
        self._seconds = 0.0
        self._is_held = False

    def press(self, player: Player, way: int) -> str:
        self._way = way
        self._seconds = 0.0
        self._is_held = True
        player.do(Action(shuttle=way * _FIRST_RATE))
        return "Forward" if way == FORWARD else "Back"

    def release(self, way: int | None = None) -> None:
        if way in (None, self._way):
            self._is_held = False

    def tick(self, player: Player, seconds: float) -> None:
        if not self._way:
            return
        if not self._is_held and self._seconds >= _SHORTEST:
            self._way = 0
        doublings = min(int(self._seconds), 7)  # one each second
        rate = self._way * _FIRST_RATE * 2**doublings
        if rate != player.shuttle:
            player.do(Action(shuttle=rate))
        self._seconds += seconds
