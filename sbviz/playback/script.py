"""What is due: the actions yet to come, and whatever holds them up."""

from collections import deque
from collections.abc import Iterable
from itertools import takewhile

from sbviz.scene import actions
from sbviz.scene.format import Action


class Script:
    def __init__(self, to_come: Iterable[Action] = ()) -> None:
        self.to_come = deque(to_come)
        self.waiting = 0.0  # seconds
        self.seeks_crash = False
        self.crash_speed = 1.0  # a lecturer's own search keeps a slower playback; stored scripts rely on this one

    @property
    def is_finished(self) -> bool:
        return not (self.to_come or self.waiting or self.seeks_crash)

    @property
    def stops(self) -> list[int]:
        """The step that playback must not pass, if there is one."""
        return [self.to_come[0].step] if self.to_come else []

    def pop_due(self, position: float, *, backwards: bool) -> Action | None:
        if not self.to_come or self.waiting or self.seeks_crash:
            return None
        step = self.to_come[0].step
        is_due = position <= step if backwards else max(position, 0) >= step
        return self.to_come.popleft() if is_due else None

    def pop_past_fault(self, step: int) -> Action | None:
        """A live run can be worked on beyond a fault before it has found that out. Its take must get past it too."""
        if self.waiting or self.seeks_crash or not self.to_come:
            return None
        ends_here = self.to_come[-1] == Action(step=step)
        gets_away = any(each.restart or (each.goto is not None and each.goto <= step) for each in self.to_come)
        return self.to_come.popleft() if gets_away or ends_here else None

    def hold_up(self, action: Action) -> None:
        """Note the wait or the search that an action asks for."""
        self.waiting += action.wait
        self.seeks_crash |= action.crash

    def stop_holding_up(self) -> None:
        self.waiting, self.seeks_crash = 0.0, False

    def changes_to_come(self) -> list[Action]:
        """Those that it has yet to make to the present run."""
        changes: list[Action] = []
        for action in takewhile(lambda action: not action.restart, self.to_come):
            if action.is_physical:
                actions.branched(changes, actions.physical_part(action))
        return changes
