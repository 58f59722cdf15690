"""Filming chosen days: --start and --end, with --crash, --bare, numbered stills and GIFs."""

from pathlib import Path

import av
import numpy as np
import pytest
from PIL import Image, ImageSequence

import sbviz
from sbviz.export.formats import FORMATS
from sbviz.playback.clips import just_happened, stretch
from sbviz.playback.player import Player
from sbviz.scene.files import parse_scene
from sbviz.scene.format import Action
from sbviz.scene.writing import save_scene
from tests.helpers import decoded, difference, drawn, ready_player

SMALL = "--size", "320x180"
DAYS_A_SECOND = 1 / (0.0765 * 0.01 * 500)


def picture_on(day, player=None):
    player = player or ready_player()
    player.do(Action(goto=round(500 * day)))
    player.tick(0)
    return drawn(player, (320, 180)).canvas.rgb()


def opened(path):
    return np.array(Image.open(path).convert("RGB"))


def test_a_movie_runs_from_its_first_day_to_its_last(cli):
    said = cli("record", "--start", 1230.5, "--end", 1234, "--fps", 20, *SMALL, "-o", "a.mp4").stderr
    frames = decoded(Path("a.mp4"))
    assert len(frames) == round(20 * 3.5 / DAYS_A_SECOND)
    assert np.argmin([difference(frames[0], picture_on(day)) for day in (1230.3, 1230.5, 1230.7)]) == 1
    assert f"a.mp4 ({Path('a.mp4').stat().st_size / 1000:.0f} kB)" in said


@pytest.mark.parametrize("flag", ["--start", "--end"])
def test_a_still_shows_the_day_that_it_is_given(cli, flag):
    cli("record", flag, 34.25, *SMALL, "-o", "a.png")
    np.testing.assert_array_equal(opened("a.png"), picture_on(34.25))
    sbviz.still(size=(320, 180), **{flag[2:]: 34.25}).save("b.png")
    np.testing.assert_array_equal(opened("b.png"), opened("a.png"))


def test_a_stretch_of_a_take_has_its_keys_and_its_views_but_not_what_was_rewound_over(cli):
    live = ready_player()
    live.start_journal()
    for day, action in [(210, Action(belt={"random": False})), (205, Action(belt={"exponent": -2}))]:
        live.do(Action(goto=500 * day))
        live.tick(0)
        live.do(action)
    live.do(Action(view={"panels": ["chain", "index"]}))
    live.tick(5)
    live.do(Action(view={"speed": 0.5}))
    slowed_at = live.step
    take = live.head.journal.take(live.step)
    save_scene(take, Path("take.toml"))

    player = Player(stretch(take, 215, 220))
    seconds = 100 - player.tick(100, until_finished=True)
    assert seconds == pytest.approx((slowed_at / 500 - 215 + 2 * (220 - slowed_at / 500)) / DAYS_A_SECOND)
    cli("record", "take.toml", "--start", 220, *SMALL, "-o", "a.png")
    np.testing.assert_array_equal(opened("a.png"), picture_on(220, live))


TAKE = """actions = [
    { goto = 150_000, view.panels = ["chain", "index"] },
    { day = 305, look = { theme = "light", text_size = 1.3 } },
    { day = 340 },
]"""


@pytest.mark.parametrize(("flags", "days"), [(["--start", 302], 38), (["--start", 335], 5), (["--end", 310], 10)])
def test_one_flag_alone_keeps_the_other_end_of_a_take(cli, flags, days):
    Path("take.toml").write_text(TAKE)
    cli("record", "take.toml", *flags, "--fps", 1, *SMALL, "-o", "a.mp4")
    assert len(decoded(Path("a.mp4"))) == round(days / DAYS_A_SECOND)


@pytest.mark.parametrize(("flags", "frames"), [(["--start", 4], 10), (["--end", 8], 3)])
def test_one_flag_alone_with_a_lecture_step_that_opens_on_day_0(cli, flags, frames):
    Path("talk.toml").write_text("[[steps]]\nfrom_rest = true\nactions = [{ day = 6, view.zoom = 2 }]")
    cli("record", "talk.toml", *flags, "--fps", 1, *SMALL, "-o", "a.mp4")
    assert len(decoded(Path("a.mp4"))) == frames


@pytest.mark.parametrize(
    "flags", [["--start", 310], ["--start", 300, "--seconds", 3], ["--crash", "--start", 310, "--end", 400]]
)
def test_days_of_a_take_have_the_look_and_the_panels_that_they_had(cli, flags):
    Path("take.toml").write_text(TAKE)
    cli("record", "take.toml", *flags, *SMALL, "-o", "a.png")
    cli("record", "--theme", "light", "--text-size", 1.3, "--panels", "chain,index", *flags, *SMALL, "-o", "b.png")
    np.testing.assert_array_equal(opened("a.png"), opened("b.png"))


def test_the_panels_of_the_flag_replace_those_of_a_take(cli):
    Path("take.toml").write_text(TAKE)
    cli("record", "take.toml", "--panels", "index", *SMALL, "-o", "a.png")
    np.testing.assert_array_equal(opened("a.png"), picture_on(300, ready_player(view__panels=["index"])))


def seconds_of(scene):
    return 100 - Player(scene).tick(100, until_finished=True)


def test_a_part_of_a_clip_keeps_the_slow_motion_that_follows_a_key():
    player = ready_player()
    player.do(Action(step=player.step, chain={"bumpers": True}))
    picture_on(239, player)
    assert seconds_of(stretch(just_happened(player).take, 232, 234)) == pytest.approx(4 * 2 / DAYS_A_SECOND)


def test_a_pull_ends_the_slow_motion_of_a_stretch_as_it_did_that_of_the_take():
    take = parse_scene("actions = [{ view.spotlight = [231, 237] }, { day = 233, hold = [30, 7000] }]")
    assert seconds_of(stretch(take, 232, 235)) == pytest.approx((4 + 2) / DAYS_A_SECOND)


def test_a_slower_speed_can_be_set_for_a_crash_and_for_the_take_of_a_clip(cli):
    player = ready_player()
    picture_on(239, player)
    save_scene(just_happened(player).take, Path("take.toml"))
    slowly = "--set", "view.speed=0.5", "--fps", 1, *SMALL
    cli("record", "take.toml", *slowly, "-o", "a.mp4")
    cli("record", "--crash", "--start", 231, "--end", 237, *slowly, "-o", "b.mp4")
    assert len(decoded(Path("a.mp4"))) == round(2 * (4 + 4 * 6 + 8) / DAYS_A_SECOND)
    assert len(decoded(Path("b.mp4"))) == round(2 * (10 + 4 * 6 + 8) / DAYS_A_SECOND)


def test_days_of_a_lecture_are_those_of_its_step(cli):
    Path("talk.toml").write_text('[[steps]]\n[[steps]]\nchain.blocks = 5\ncaption = "Five"')
    cli("record", "talk.toml", "--step", 2, "--start", 300, *SMALL, "-o", "a.png")
    np.testing.assert_array_equal(opened("a.png"), picture_on(300, ready_player(chain__blocks=5, view__caption="Five")))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--start", 9, "--end", 3], "--end 3 must come after --start 9"),
        (["--end", 100], "after day 200"),
        (["--start", -1], "--start must be a day"),
        (["--start", "nan"], "--start must be a day"),
        (["--end", 300, "--seconds", 2], "Give one of them"),
        (["--start", 300, "--end", 301, "--crash"], "no crash from day 300 to day 301"),
        (["--start", 500, "--set", "belt.max_speed=9000", "--set", "belt.exponent=0"], "crossed"),
    ],
)
def test_days_that_cannot_be_filmed_are_explained_and_nothing_is_written(cli, flags, cause):
    for name in ("a.mp4", "frames/%d.png"):
        result = cli("record", *flags, *SMALL, "-o", name)
        assert result.returncode and cause in result.stderr
        assert not list(Path().iterdir())


def test_stills_that_fail_on_the_way_leave_no_folder(cli):
    fault = "actions=[{day=201, belt={max_speed=9000, exponent=0}}]"
    result = cli("record", "--set", fault, "--seconds", 9, "--fps", 1, *SMALL, "-o", "frames/%d.png")
    assert "crossed" in result.stderr
    assert not list(Path().iterdir())


def test_a_crash_is_sought_only_in_those_days_and_the_next_deepest_come_with_their_flags(cli, caplog):
    cli("record", "--crash", "--start", 200, "--end", 300, *SMALL, "-o", "a.png")
    said = caplog.text
    assert "from day 270 to day 276, by 9.0%" in said
    flags = said.split("−8.8%")[1].splitlines()[0].split()
    cli("record", *flags, *SMALL, "-o", "b.png")
    assert "from day 231 to day 237" in caplog.text


def test_a_bare_picture_has_no_words_around_it_and_melts_into_white(cli):
    cli("record", "--bare", "--theme", "light", "--set", "view.caption=Look", "--size", "960x540", "-o", "a.png")
    picture = opened("a.png")
    assert (picture[[0, -1]] == 255).all() and (picture[:, [0, -1]] == 255).all()
    cli("record", "--bare", "--theme", "light", "--set", "title=Other", "--size", "960x540", "-o", "b.png")
    np.testing.assert_array_equal(opened("b.png"), picture)


def test_numbered_stills_count_from_0_in_a_folder_of_their_own(cli):
    said = cli("record", "--start", 231, "--end", 236, "--fps", 2, *SMALL, "-o", "frames/%04d.png").stderr
    assert sorted(path.name for path in Path("frames").iterdir()) == [f"000{number}.png" for number in range(4)]
    assert "4 stills" in said
    assert difference(opened("frames/0002.png"), picture_on(231 + DAYS_A_SECOND)) < 0.5


def test_a_gif_loops_without_a_jolt_and_leaves_no_ghosts():
    sbviz.movie(start=229, end=238, size=(320, 180), fps=10).save("a.gif")
    frames = [np.array(frame.convert("RGB")) for frame in ImageSequence.Iterator(Image.open("a.gif"))]
    assert len(frames) == 34
    assert difference(frames[-1], frames[0]) < 0.4 * difference(frames[-6], frames[0])
    assert difference(frames[20], picture_on(229 + 2 * DAYS_A_SECOND)) < 2.5


def test_a_small_change_that_has_come_to_rest_gets_its_true_colour_in_a_gif():
    greys = [100, 110, 110, 110, 110]
    with av.open("partial.mp4", "w") as partial:
        stream = partial.add_stream("libx264rgb", 10, {"qp": "0"}, width=32, height=32, pix_fmt="bgr0")
        for grey in greys:
            partial.mux(stream.encode(av.VideoFrame.from_ndarray(np.full((32, 32, 3), grey, np.uint8))))
        partial.mux(stream.encode(None))
    FORMATS[".gif"].finish(Path("partial.mp4"), Path("a.gif"), [])
    *_, last = (np.array(frame.convert("RGB")) for frame in ImageSequence.Iterator(Image.open("a.gif")))
    assert difference(last, greys[-1]) < 2


def test_the_clip_of_an_avalanche_does_not_hurry_and_lasts_as_long_as_it_says():
    player = ready_player(view__hurry=8)
    player.do(Action(goto=500 * 239))
    player.tick(0)
    clip = just_happened(player)
    assert clip.is_avalanche and seconds_of(clip.take) == pytest.approx(clip.seconds, abs=0.01)
