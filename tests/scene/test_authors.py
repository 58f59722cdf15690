"""Someone's own lecture: warnings of what has no effect, and their own picture."""

import re
import struct
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageFile

from sbviz.playback.player import Player
from sbviz.scene.files import builtin_scenes, load_scene, parse_scene, remarks_on
from sbviz.scene.format import Action
from sbviz.scene.writing import save_scene
from sbviz.system.photos import read_photo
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


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_a_picture_that_is_cut_short_is_told_on_opening_but_one_with_a_trailer_is_not(talk, kind):
    path = talk.with_name("kép.jpg")
    thumbnail_end = b"\xff\xd9"
    Image.effect_noise((200, 200), 50).save(path, kind, comment=thumbnail_end)
    whole = path.read_bytes()
    path.write_bytes(whole + b"what a phone appends after the picture")
    assert not remarks_on(load_scene(talk))
    path.write_bytes(whole[:-2000])
    assert "damaged" in remarks_on(load_scene(talk))[0]


def test_of_forty_pictures_only_the_one_on_the_screen_is_decoded(monkeypatch):
    names = [f"{number}.{'jpg' if number % 2 else 'png'}" for number in range(40)]
    for name in names:
        Image.new("RGB", (40, 30), "red").save(name)
    Path("talk.toml").write_text("".join(f"[[steps]]\nview.picture = '{name}'\n" for name in names))
    decoded = []
    prepare = ImageFile.ImageFile.load_prepare
    monkeypatch.setattr(
        ImageFile.ImageFile, "load_prepare", lambda image: decoded.append(Path(image.filename).name) or prepare(image)
    )
    for _ in range(2):  # the second is a reload
        player = ready_player("talk.toml")
        assert not remarks_on(player.scene)
        drawn(player, (320, 180))
    assert decoded == ["0.png"]


def profile_with_red_and_blue_swapped():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return re.sub(rb"[rb]XYZ", lambda tag: b"bXYZ" if tag[0] == b"rXYZ" else b"rXYZ", srgb, count=2)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P"])
def test_a_pictures_colour_profile_is_followed(mode):
    opacity = 128 if mode == "RGBA" else 255
    red = Image.new("RGBA", (4, 4), (255, 0, 0, opacity))
    (red if mode == "RGBA" else red.convert("RGB").convert(mode)).save(
        "a.png", icc_profile=profile_with_red_and_blue_swapped()
    )
    assert read_photo(Path("a.png").absolute()).getpixel((0, 0)) == pytest.approx((0, 0, 255, opacity), abs=2)


def profile_of_a_grey_press():
    """A CMYK profile in which each coloured ink prints the grey of lightness 50."""
    ramp = bytes(range(256))
    lightness = [0 if black else 128 if any(colours) else 255 for *colours, black in product((0, 1), repeat=4)]
    corners = b"".join(bytes([level, 128, 128]) for level in lightness)
    identity = struct.pack(">9i", *(np.eye(3, dtype=int).ravel() << 16))
    table = b"mft1" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + identity + 4 * ramp + corners + 3 * ramp
    header = struct.pack(">I4xI4s4s4s12x4s88x", 144 + len(table), 0x02000000, b"prtr", b"CMYK", b"Lab ", b"acsp")
    return header + struct.pack(">I4sII", 1, b"A2B0", 144, len(table)) + table


@pytest.mark.parametrize(
    ("profile", "colour"),
    [(profile_of_a_grey_press(), (119, 119, 119)), (None, (0, 255, 255)), (b"broken", (0, 255, 255))],
    ids=["profile", "none", "broken"],
)
def test_cyan_ink_looks_as_its_profile_says(profile, colour):
    Image.new("CMYK", (8, 8), (255, 0, 0, 0)).save("a.jpg", icc_profile=profile)
    assert read_photo(Path("a.jpg").absolute()).getpixel((0, 0))[:3] == pytest.approx(colour, abs=3)


@pytest.mark.parametrize(
    "levels",
    [
        np.float32([0, 0.2, 1]),
        np.float32([np.nan, 200, 1000, np.inf]),
        np.uint16([0, 13107, 65535]),
        np.int32([0, 51, 255]),
    ],
)
def test_a_tiff_of_floats_or_wide_integers_runs_from_black_to_white(levels):
    Image.fromarray(levels[None]).save("a.tif")
    assert np.asarray(read_photo(Path("a.tif").absolute()))[0, :3, 0].tolist() == [0, 51, 255]
