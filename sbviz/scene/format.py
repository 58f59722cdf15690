"""What a scene file can say: a setup, a view of it, and actions stamped with their steps."""

from typing import Annotated, Any, Literal

from msgspec import Meta, field
from msgspec.structs import asdict

from sbviz.physics.mechanics import warmup_days
from sbviz.physics.parameters import MAX_BLOCKS, MAX_DAYS, Setup, Table
from sbviz.scene.words import Words

FORMAT = 1
SLOWEST = 1 / 64
FASTEST = 4096.0
MIN_ZOOM = 0.25
MAX_ZOOM = 8.0
OPENING_DAYS = 200
MOST_STRIP_DAYS = 2000
NO_SPOTLIGHT = (0, 0)
PHYSICS_TABLES = "chain", "belt", "time"

# The names that a file may use. All else about a panel stands in its record, in view/panels.
Panel = Literal[
    "chain",
    "closeup",
    "recorder",
    "index",
    "returns",
    "belt",
    "diagram",
    "distribution",
    "avalanches",
    "horizons",
    "memory",
    "energy",
    "phase",
    "friction",
    "history",
    "vote",
    "equation",
    "points",
    "scoreboard",
    "magnitudes",
    "game",
    "real-game",
    "chart",
    "heap",
    "waits",
    "picture",
]
# The last two draw nothing: `View.tells_answer` and `View.hides_market` say what they mean.
Overlay = Literal["forces", "loads", "units", "ceiling", "trigger", "answer", "mechanics"]

USUAL_PANELS: tuple[Panel, ...] = ("chain", "closeup", "recorder", "index", "returns", "belt")

Block = Annotated[int, Meta(ge=1, le=MAX_BLOCKS)]
Day = Annotated[int, Meta(ge=0, le=1000 * MAX_DAYS)]
StepNumber = Annotated[int, Meta(ge=0, le=2**53)]
Distance = Annotated[float, Meta(ge=-1e9, le=1e9)]
Text = Annotated[str, Meta(max_length=600)]
Patch = dict[str, Any]  # some keys of a table, checked when they are applied


class View(Table, frozen=True, kw_only=True):
    """How a run is shown. None of it touches the physics."""

    speed: Annotated[float, Meta(ge=SLOWEST, le=FASTEST)] = 1.0  # times the table-top rig's real time
    hurry: Annotated[float, Meta(ge=1, le=FASTEST)] = 1.0  # times faster still, between large slip patches
    camera: Literal["follow", "rows"] = "follow"
    zoom: Annotated[float, Meta(ge=MIN_ZOOM, le=MAX_ZOOM)] = 1.0
    focus: Annotated[float, Meta(ge=0, le=1e9)] = 0.0  # where the close-up stays; 0 follows the free end
    panels: Annotated[tuple[Panel, ...], Meta(min_length=1)] = USUAL_PANELS
    overlays: tuple[Overlay, ...] = ()
    block: Block = 1  # whose forces and phase portrait are drawn
    days: Annotated[int, Meta(ge=10, le=MOST_STRIP_DAYS)] = 100  # across the side strip
    spotlight: tuple[Day, Day] = NO_SPOTLIGHT  # a crash to play in slow motion: its peak and its trough
    returns_range: Annotated[float, Meta(ge=0, le=1000)] = 0.0  # percent either way; 0 fits the axis to the returns
    caption: Text = ""
    picture: Annotated[str, Meta(max_length=4096)] = ""  # the name of a file beside the scene
    asking: bool = False  # the caption is a question
    points: Annotated[tuple[Text, ...], Meta(max_length=12)] = ()

    @property
    def is_in_rows(self) -> bool:
        """Whether the chain in rows takes the place of the close-up, the whole chain and the recorder."""
        return self.camera == "rows" and "closeup" in self.panels

    @property
    def hides_market(self) -> bool:
        """Whether the picture is to speak only of blocks and springs."""
        return "mechanics" in self.overlays

    @property
    def tells_answer(self) -> bool:
        """Whether the vote is over."""
        return "answer" in self.overlays


class Twin(Table, frozen=True, kw_only=True):
    """A second chain, which differs from the first in these ways alone."""

    nudge: Annotated[float, Meta(ge=-10, le=10)] = 0.0  # of one block, as the scene opens
    block: Block = 1
    chain: Patch = field(default_factory=dict)
    belt: Patch = field(default_factory=dict)

    @property
    def exists(self) -> bool:
        return bool(self.nudge or self.chain or self.belt)


class Market(Table, frozen=True, kw_only=True):
    """The real prices on which a take's round of the game was played."""

    name: Text = ""
    digest: Text = ""  # of the closes; the built-in Dow has none


class Look(Table, frozen=True, kw_only=True):
    """What suits the hall. A take keeps it, and a lecture's steps leave it as it is."""

    theme: Literal["dark", "light"] = "dark"
    text_size: Annotated[float, Meta(ge=0.85, le=1.5)] = 1.0


class Settings(Table, frozen=True, kw_only=True):
    """New values for some of a scene's keys."""

    seed: int | None = None
    chain: Patch = field(default_factory=dict)
    belt: Patch = field(default_factory=dict)
    time: Patch = field(default_factory=dict)
    twin: Patch = field(default_factory=dict)
    view: Patch = field(default_factory=dict)


class Action(Settings, frozen=True, kw_only=True):
    """Something done when playback reaches a step. Keys, the mouse and scripts all make these."""

    step: StepNumber = 0
    day: Annotated[int, Meta(ge=0, le=MAX_DAYS)] | None = None  # in place of the step: at the end of this day
    restart: bool = False  # begin a new run: the scene, with this action's settings
    hold: tuple[Block, Distance] | None = None
    release: bool = False
    join: bool = False  # end the twin, which `twin` without a restart forks from the running chain
    trade: Literal["buy", "sell"] | None = None
    goto: StepNumber | None = None
    crash: bool = False  # look ahead for one, and jump to it
    shuttle: Annotated[float, Meta(ge=-FASTEST, le=FASTEST)] | None = None  # wind; 0 stops winding
    pause: bool | None = None
    look: Patch = field(default_factory=dict)
    wait: Annotated[float, Meta(ge=0, le=86_400)] = 0.0  # seconds

    @property
    def is_physical(self) -> bool:
        """Whether it changes the course of the present run: its chain, its twin, or the wallet that trades on it."""
        return not self.restart and bool(self.moves_chain or self.forks_or_joins or self.trade)

    @property
    def moves_chain(self) -> bool:
        return bool(self.chain or self.belt or self.hold or self.release)

    @property
    def forks_or_joins(self) -> bool:
        return not self.restart and bool(self.twin or self.join)


class LectureStep(Settings, frozen=True, kw_only=True):
    """A step of a lecture. It starts afresh from the scene, so none depends on another."""

    question: Text = ""  # shown first; the next click brings the caption
    caption: Text = ""
    still: bool = False  # the motion waits for that click
    reveal: Patch = field(default_factory=dict)  # view keys that change with it
    notes: Annotated[str, Meta(max_length=2000)] = ""
    seconds: Annotated[float, Meta(gt=0, le=3600)] = 15.0  # in a film
    from_rest: bool = False
    day: Annotated[int, Meta(ge=0, le=MAX_DAYS)] | None = None
    crash: bool = False
    actions: tuple[Action, ...] = ()

    @property
    def has_two_clicks(self) -> bool:
        return bool(self.still or self.reveal or (self.question and self.caption))


class Scene(Setup, frozen=True, kw_only=True):
    format: Annotated[int, Meta(ge=1)] = FORMAT
    title: Text = "A market made of blocks and springs"
    twin: Twin = Twin()
    view: View = View()
    look: Look = Look()
    words: Words = Words()
    market: Market = Market()
    actions: tuple[Action, ...] = ()
    steps: tuple[LectureStep, ...] = ()

    @property
    def opening_step(self) -> int:
        """A settled scene opens late enough for its plots to be full."""
        return OPENING_DAYS * self.time.steps_per_day if warmup_days(self) else 0

    @property
    def views(self) -> list[Patch]:
        """The scene's own view, and every change that an action or a lecture step makes to it."""
        views = [asdict(self.view), *(action.view for action in self.actions)]
        for step in self.steps:
            views += [step.view, step.reveal, *(action.view for action in step.actions)]
        return views

    @property
    def shown_text(self) -> str:
        """All of the author's words that can appear on a screen."""
        in_views = [(view.get("caption"), view.get("points")) for view in self.views]
        in_steps = [(step.question, step.caption, step.notes) for step in self.steps]
        return str([self.title, self.words, in_views, in_steps])

    def has_panel(self, panel: Panel) -> bool:
        """Whether the panel is shown at any time."""
        return any(panel in view.get("panels", ()) for view in self.views)
