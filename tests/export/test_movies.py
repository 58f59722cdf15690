import os
import signal
import sys
from itertools import pairwise
from pathlib import Path

import av
import numpy as np
import pytest
from PIL import Image

from sbviz.export import film
from sbviz.paint.theme import THEMES, channels
from sbviz.playback.falls import deepest_crashes
from tests.helpers import decoded, difference, drawn, needs_signals, ready_player, scene, wait_for

LUMA = [0.2126, 0.7152, 0.0722]
SMALL = "--size", "640x360"
# Windows and macOS always have a display, so there SDL is told to use none.
NO_DISPLAY = {"SDL_VIDEODRIVER": None} if sys.platform == "linux" else {}


@pytest.mark.parametrize("suffix", [".mp4", ".webm", ".gif"])
def test_a_movie_decodes_to_what_was_drawn(cli, suffix):
    path = Path(f"déjà vu{'' if os.name == 'nt' else ':'} 1{suffix}")
    assert cli("record", "-o", path, "--seconds", 1, "--fps", 20, "--theme", "light", *SMALL).returncode == 0
    frames, player = decoded(path), ready_player()
    assert len(frames) == 20
    with av.open(str(path.absolute())) as container:
        assert container.duration / av.time_base == pytest.approx(1, abs=0.01)
    for _ in range(19):
        player.tick(0.05)
    last = drawn(player, (640, 360), "light").canvas.rgb()
    # Video keeps colour at half the resolution, which the paper's thin lines do not survive, but all of the lightness.
    assert difference(frames[-1] @ LUMA, last @ LUMA) < 3 < difference(frames[0] @ LUMA, last @ LUMA)
    assert list(Path().iterdir()) == [path]


def test_mp4_has_the_right_colours_and_starts_fast(cli):
    cli("record", "one-block", "-o", "a.mp4", "--seconds", 0.1, "--panels", "chain", "--size", "1280x720")
    picture = drawn(ready_player("one-block", view__panels=["chain"]), (1280, 720)).canvas.rgb()
    for colour in (THEMES["dark"].stuck, THEMES["dark"].background):
        places = (picture == channels(colour)).all(axis=2)
        assert abs(np.median(decoded(Path("a.mp4"))[0][places], axis=0) - channels(colour)).max() <= 3
    with av.open("a.mp4") as container:
        codec = container.streams.video[0].codec_context
        assert (codec.name, codec.pix_fmt, codec.colorspace, codec.color_range) == ("h264", "yuv420p", 1, 1)
    data = Path("a.mp4").read_bytes()
    assert data.index(b"moov") < data.index(b"mdat")
    assert b"moof" not in data[:2000]


@pytest.mark.parametrize("name", ["a.mp4", "a.webm"])
def test_a_movie_says_that_its_colours_are_srgb(cli, name):
    cli("record", "one-block", "-o", name, "--seconds", 0.05, "--size", "320x180")
    with av.open(name) as container:
        codec = container.streams.video[0].codec_context
        assert (codec.color_primaries, codec.color_trc) == (1, 13)  # BT.709 and IEC 61966-2-1, in ITU-T H.273


def test_a_4k_movie_keeps_to_the_level_that_windows_decodes(cli, caplog):
    cli("record", "-o", "a.mp4", "--seconds", 0.04, "--size", "3840x2160")
    with av.open("a.mp4") as container:
        assert container.streams.video[0].codec_context.extradata[3] == 51
    assert "may refuse" not in caplog.text
    cli("record", "-o", "a.mp4", "--seconds", 0.02, "--size", "3840x2160", "--fps", 60)
    assert "may refuse" in caplog.text


def test_ctrl_c_leaves_an_existing_movie_alone():
    def interrupt(done, total):
        if done == 5:
            raise KeyboardInterrupt

    Path("a.mp4").write_text("precious")
    with pytest.raises(KeyboardInterrupt):
        film.record(scene(), Path("a.mp4"), film.Film(size=(320, 180)), interrupt)
    assert Path("a.mp4").read_text() == "precious"
    assert len(decoded(Path("a-2.mp4"))) == 5


def test_a_still_is_the_drawn_frame(cli):
    cli("record", "-o", "still.png", "--size", "641x361")
    np.testing.assert_array_equal(Image.open("still.png"), drawn(ready_player(), (641, 361)).canvas.rgb())


def test_an_odd_size_is_adjusted_with_a_notice(cli, caplog):
    cli("record", "-o", "a.mp4", "--seconds", 0.1, "--size", "321x181")
    assert decoded(Path("a.mp4"))[0].shape == (180, 320, 3)
    assert "320x180" in caplog.text


def test_the_crash_film_has_build_up_slow_motion_and_aftermath(cli):
    crash = deepest_crashes(scene())[0]
    assert -np.log1p(-crash.depth) == pytest.approx(0.229, abs=1e-3)
    cli("record", "--crash", "-o", "crash.mp4", "--fps", 5, *SMALL)
    days = 10 + 4 * (crash.trough - crash.peak) + 8
    assert len(decoded(Path("crash.mp4"))) == round(5 * days * 500 / 1307.19)
    assert "no crash" in cli("record", "one-block", "--crash", "-o", "none.mp4").stderr


def test_a_lecture_is_filmed_by_its_durations(cli):
    talk = "[[steps]]\nseconds = 0.5\ncaption = 'Один'\n[[steps]]\nseconds = 1\nchain.blocks = 1"
    Path("talk.toml").write_text(talk, encoding="utf-8")
    cli("record", "talk.toml", "-o", "talk.mp4", "--fps", 10, *SMALL)
    frames = decoded(Path("talk.mp4"))
    assert len(frames) == 15
    assert np.argmax([difference(*pair) for pair in pairwise(frames)]) == 4


STILL_STEP = """
view.panels = ["chain"]
[[steps]]
question = "Which block goes first?"
caption = "The last one."
still = true
seconds = 2
[[steps]]
question = "And now?"
caption = "It goes on."
seconds = 1
"""


def test_a_filmed_still_step_waits_for_its_answer_and_other_questions_do_not(cli):
    Path("talk.toml").write_text(STILL_STEP)
    cli("record", "talk.toml", "-o", "talk.mp4", "--fps", 2, *SMALL)
    frames = decoded(Path("talk.mp4"))
    assert len(frames) == 8 + 4 + 8 + 2
    moves = [difference(one[60:], other[60:]) > 0.5 for one, other in pairwise(frames)]
    assert not any(moves[:7])
    assert all(moves[8:11]) and all(moves[12:19])
    new_captions = [difference(one[:30], other[:30]) > 0.5 for one, other in pairwise(frames)]
    assert (np.flatnonzero(new_captions) + 1).tolist() == [8, 12, 20]


@pytest.mark.parametrize(
    "arguments",
    ["-o a.avi", "-o gone/a.mp4", "--size 9000x9000", "--size 10x10", "--size big", "--fps 0", "--fps nan", "--fps 999",
     "-o a.gif --fps 60", "--seconds 1e9", "--seconds -1", "--seconds nan", "--panels chian", "--step 1"],
)  # fmt: skip
def test_bad_requests_are_refused_before_any_work(cli, arguments):
    result = cli("record", "-o", "a.mp4", *arguments.split())
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert not list(Path().iterdir())


def test_a_failed_render_leaves_the_old_file(cli):
    Path("a.mp4").write_text("precious")
    result = cli("record", "from-rest", "-o", "a.mp4", "--set", "belt.random=false", "--set", "belt.speed=500", *SMALL)
    assert result.returncode == 1
    assert "crossed" in result.stderr and "a.partial.mp4" in result.stderr
    assert Path("a.mp4").read_text() == "precious"
    assert decoded(Path("a.partial.mp4"))


def test_a_take_that_fails_before_its_end_is_no_success(cli):
    Path("take.toml").write_text("actions = [{belt.random = false, belt.speed = 900}, {step = 900_000}]")
    assert cli("record", "take.toml", "-o", "a.mp4", *SMALL).returncode == 1


def test_a_full_disk_keeps_what_was_written(spawn):
    resource = pytest.importorskip("resource", reason="Windows has no limit on the size of files")
    Path("a.mp4").write_text("precious")
    process = spawn(
        "record", "-o", "a.mp4", *SMALL, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000,) * 2)
    )
    *before, error = process.communicate()[1].splitlines()
    assert all(line.startswith("Frames") for line in before)  # on a slow machine, it tells its progress
    assert "a.partial.mp4" in error
    assert (process.returncode, Path("a.mp4").read_text()) == (1, "precious")
    frames = len(decoded(Path("a.partial.mp4")))
    assert frames and frames % 30 == 0  # whole fragments, of half a second each


@needs_signals
def test_ctrl_c_finishes_the_file(spawn):
    process = spawn("record", "-o", "a.mp4", "--seconds", 600, *SMALL)
    wait_for(lambda: Path("a.partial.mp4").exists() and Path("a.partial.mp4").stat().st_size > 50_000, "frames")
    process.send_signal(signal.SIGINT)
    assert "Stopped early" in process.communicate()[1]
    assert len(decoded(Path("a.mp4"))) >= 30


@pytest.mark.parametrize(
    ("suffix", "fps", "sound"), [(".mp4", 60, False), (".mp4", 5, True), (".webm", 30, True), (".gif", 25, False)]
)
def test_what_is_on_disk_at_any_time_is_short_by_two_seconds_at_most(suffix, fps, sound):
    """A copy of the partial file is what SIGKILL would leave."""

    def copy_at_the_end(done, total):
        if done == total:
            (partial,) = Path().glob("a.partial.*")
            Path("killed").write_bytes(partial.read_bytes())

    request = film.Film(seconds=3.9, fps=fps, size=(320, 180), sound=sound)
    film.record(scene("one-block", view__panels=["chain"]), Path(f"a{suffix}"), request, copy_at_the_end)
    assert len(decoded(Path("killed"))) >= 1.9 * fps


def test_without_a_display_it_records_instead(spawn):
    process = spawn("one-block", "--panels", "chain", "--size", "160x90", env=NO_DISPLAY)
    assert "no display" in process.communicate()[1]
    (movie,) = Path().glob("sbviz-*.mp4")
    assert (process.returncode, len(decoded(movie))) == (0, 600)
