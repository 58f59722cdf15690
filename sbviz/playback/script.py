"""What is due: the actions yet to come, and whatever holds them up."""

from collections import deque
from collections.abc import Iterable

from sbviz.scene import actions
from sbviz.scene.format import Action


class Script:
    def __init__(self, to_come: Iterable[Action] = (), crash_speed: float = 1.0, *, is_stored: bool = True) -> None:
        """`crash_speed` is the playback speed after a jump to a crash. Stored scripts rely on its default."""
        self.is_stored = is_stored  # or else it is made by the user's keys
        self._to_come = deque(to_come)
        self.crash_speed = crash_speed
        self.waiting = 0.0  # seconds
        self.seeks_crash = False

    @property
    def is_held_up(self) -> bool:
        return bool(self.waiting) or self.seeks_crash

    @property
    def is_finished(self) -> bool:
        return not self._to_come and not self.is_held_up

    @property
    def stops(self) -> list[int]:
        """The step that playback must not pass, if there is one."""
        return [self._to_come[0].step] if self._to_come else []

    def extend(self, more: Iterable[Action]) -> None:
        self._to_come.extend(more)

    def pop_due(self, position: float, *, backwards: bool) -> Action | None:
        if self.is_held_up or not self._to_come:
            return None
        step = self._to_come[0].step
        is_due = position <= step if backwards else max(position, 0) >= step
        return self._to_come.popleft() if is_due else None

    def pop_past_fault(self, step: int) -> Action | None:
        """The next action of a script that stands at a fault, if the script ends there or later gets away from it.

        A user can act beyond a fault before the simulation has found it, and the take must get past it too.
        """
        if self.is_held_up or not self._to_come:
            return None
        ends_here = self._to_come[-1] == Action(step=step)
        if ends_here or any(_gets_away(action, step) for action in self._to_come):
            return self._to_come.popleft()
        return None

    def hold_up(self, action: Action) -> None:
        """Note the wait or the search that an action asks for. A restart ends any earlier one."""
        if action.restart:
            self.waiting = 0.0
            self.seeks_crash = False
        self.waiting += action.wait
        if action.crash:
            self.seeks_crash = True

    def last_actions(self, interruption: Action, step: int, *, is_winding: bool) -> list[Action]:
        """What is left to do when a user's action ends the script."""
        last = []
        if self._to_come and is_winding:
            last.append(Action(shuttle=0.0))  # the script would have ended its winding
        keeps_run = not (interruption.restart or interruption.is_physical)
        changes = self._changes_to_come()
        if keeps_run and changes:
            last += actions.already_made(changes, step)  # so that a look ahead sees the take's own future
        return last

    def _changes_to_come(self) -> list[Action]:
        """The changes that the script has yet to make to the present run."""
        changes: list[Action] = []
        for action in self._to_come:
            if action.restart:
                break
            if action.is_physical:
                actions.branched(changes, actions.physical_part(action))
        return changes


def ends_script(action: Action) -> bool:
    """Whether a user's action leaves the script's course. A change of view does not."""
    moves = action.goto is not None or action.crash or bool(action.shuttle)
    return action.restart or action.is_physical or moves


def _gets_away(action: Action, fault_step: int) -> bool:
    goes_back = action.goto is not None and action.goto <= fault_step
    return action.restart or goes_back
