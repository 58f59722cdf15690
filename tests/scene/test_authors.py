"""Someone's own lecture: warnings of what has no effect, and their own picture."""

import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sbviz.playback.player import Player
from sbviz.scene.files import builtin_scenes, load_scene, parse_scene, remarks_on
from sbviz.scene.format import Action
from sbviz.scene.writing import save_scene
from sbviz.window import run_commands
from tests.helpers import drawn, ready_player

RELEASED = Path(__file__).parent.parent / "released"

# A step with a mistake, what the warning says, and the step as its advice would have it.
MISTAKES = [
    ("belt.speed = 1", "until belt.random is false", "belt = {speed = 1, random = false}"),
    ("belt = {random = false, exponent = -2}", "until belt.random is true", "belt = {random = true, exponent = -2}"),
    ("actions = [{step = 2500, belt.random = false}]", "day = 205", "actions = [{day = 205, belt.random = false}]"),
    (
        "day = 600\nactions = [{day = 300, pause = true}]",
        "day = 605",
        "day = 600\nactions = [{day = 605, pause = true}]",
    ),
    ("question = 'Now?'\ncrash = true", "still = true", "question = 'Now?'\ncrash = true\nstill = true"),
    ("actions = [{day = 210, belt.speed = 3}]", "action 1: belt.speed", "actions = [{day = 210, belt.min_speed = 3}]"),
    ("actions = [{day = 210, belt.random = true}]", "already", "actions = [{day = 210, belt.random = false}]"),
    ("actions = [{hold = [31, 5.0]}]", "block 31", "actions = [{hold = [30, 5.0]}]"),
    ("view.points = ['a']", 'Add "points"', "view = {points = ['a'], panels = ['points']}"),
    ("view = {overlays = ['ceiling'], panels = ['chain']}", 'Add "returns"', "view.overlays = ['ceiling']"),
    ("view.overlays = ['trigger']", "crash = true", "view.overlays = ['trigger']\ncrash = true"),
    ("view.caption = 'a'", "Write caption", "caption = 'a'"),
    ("reveal.speed = 1", "reveal changes nothing", "reveal.speed = 2"),
    ("from_rest = true\nday = 300", "Leave out day", "from_rest = true"),
    ("day = 400\nview.panels = ['game']", "Leave out day", "view.panels = ['game']"),
    ("twin.block = 3", "twin.nudge", "twin = {block = 3, nudge = 0.5}"),
]


@pytest.mark.parametrize(("mistake", "advice", "mended"), MISTAKES, ids=range(len(MISTAKES)))
def test_what_has_no_effect_is_told_with_its_remedy(caplog, mistake, advice, mended):
    Path("talk.toml").write_text(f"[[steps]]\n[[steps]]\n{mistake}")
    load_scene("talk.toml")
    (warning,) = caplog.messages
    assert warning.startswith("talk.toml: step 2: ") and advice in warning
    assert not remarks_on(parse_scene(f"[[steps]]\n{mended}"))


def test_actions_outside_steps_are_looked_at_too():
    assert "never seen" in remarks_on(parse_scene("actions = [{step = 9, belt.random = false}]"))[0]
    assert "[[steps.actions]]" in remarks_on(parse_scene("actions = [{day = 300, pause = true}]\n[[steps]]"))[0]


@pytest.mark.parametrize("path", [*builtin_scenes().values(), *RELEASED.glob("*/*.toml")], ids=lambda path: path.name)
def test_built_in_and_released_scenes_give_no_warning(caplog, path):
    load_scene(path)
    assert not caplog.messages


def test_a_saved_take_gives_no_warning_whatever_the_hand_did():
    player = ready_player("constant-belt")
    journal = player.start_journal()
    run_commands.scale_belt(player, 1.25)
    player.do(Action(belt={"exponent": -2.0}))
    assert not remarks_on(player.take()) and not remarks_on(journal.take(player.step))
    player.do(Action(goto=150 * 500))  # so that the take ends with changes that lie ahead
    assert not remarks_on(player.take())


@pytest.fixture
def talk():
    Path("talks").mkdir()
    Path("talks/talk.toml").write_text("[[steps]]\nview.picture = 'kép.jpg'\n[[steps]]", encoding="utf-8")
    return Path("talks/talk.toml")


def test_a_picture_beside_the_scene_shows_alone_upright_and_in_shape_also_from_a_take(talk):
    lying = Image.new("RGB", (200, 100), "red")
    lying.paste("lime", (100, 0, 200, 100))
    tags = Image.Exif()
    tags[0x0112] = 6  # as a phone says "turn me clockwise"
    lying.save(talk.with_name("kép.jpg"), exif=tags, quality=98)
    player = ready_player(talk)
    save_scene(player.take(), Path("take.toml"))
    for frame in (drawn(player), drawn(ready_player("take.toml"))):
        red, green = (
            np.argwhere((abs(frame.canvas.rgb() - np.array(colour)) < 9).all(axis=2))
            for colour in ((255, 0, 0), (0, 255, 0))
        )
        height, width = np.ptp(red, axis=0)
        assert list(frame.places) == ["picture"] and red[:, 0].max() < green[:, 0].min()
        assert height == pytest.approx(width, rel=0.05) and width > 200


def test_a_mistyped_picture_gets_the_nearest_name(talk, caplog):
    talk.with_name("kep.jpeg").touch()
    load_scene(talk)
    assert "Did you mean kep.jpeg?" in caplog.text


@pytest.mark.parametrize("trouble", ["no picture", "damaged", "million pixels"])
def test_a_bad_picture_is_explained_and_the_lecture_goes_on(talk, caplog, trouble):
    path = talk.with_name("kép.jpg")
    if trouble == "damaged":
        Image.effect_noise((200, 200), 50).save(path)
        path.write_bytes(path.read_bytes()[:2000])
    elif trouble == "million pixels":
        Image.new("1", (9000, 8000)).save(path, "PNG")
    player = Player(load_scene(talk))
    player.tick(0)
    on_screen = " ".join(writing.words for writing in drawn(player).canvas.writings)
    assert all(re.search(trouble, text) and "kép.jpg" in text for text in (caplog.text, on_screen))
    run_commands.next_slide(player)
    player.tick(0)
    assert "chain" in drawn(player).places
