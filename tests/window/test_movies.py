"""V and Shift+V: a second process films the take, and whatever happens, the take is left."""

import errno
import shlex
import signal
from itertools import pairwise
from pathlib import Path

import av
import numpy as np
import psutil
import pytest

from sbviz.export.film import record
from sbviz.export.request import Film
from sbviz.playback.clips import just_happened
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene
from sbviz.scene.format import Action
from sbviz.system import outputs
from sbviz.window import app as app_module
from tests.helpers import difference, ready_player, wait_for

DAY = 500


def thumbnails(path):
    with av.open(str(path)) as movie:
        stream = movie.streams.video[0]
        assert (stream.width, stream.height, stream.average_rate) == (1920, 1080, 60)
        return [frame.to_ndarray(width=240, height=135, format="rgb24") for frame in movie.decode(stream)]


def filming_processes():
    return [each for each in psutil.Process().children(recursive=True) if "filming_process" in " ".join(each.cmdline())]


def on_day(player, day, **action):
    player.do(Action(goto=round(day * DAY)))
    player.tick(0)
    player.do(Action(**action))
    player.tick(0)
    return player


def test_a_movie_has_a_new_picture_in_every_frame_however_seldom_the_window_draws(open_app):
    app = open_app()
    app.press("V")
    app.settle(seconds=12 / 60)
    app.press("Space")
    app.resize((500, 400))
    app.play(8)
    app.press("T", "Space")
    app.settle(seconds=12 / 60)
    app.close()
    (movie,) = Path().glob("*.mp4")
    frames = thumbnails(movie)
    changes = np.array([difference(*pair) for pair in pairwise(frames)])
    assert len(frames) == pytest.approx(33, abs=1)
    assert min(changes[:11].min(), changes[22:].min()) > 0.2 > changes[14:18].max()
    assert frames[0].mean() < 60 and frames[-1].mean() > 200  # the theme is part of the take

    record(load_scene(movie.with_suffix(".toml")), Path("again.mp4"), Film())
    assert max(map(difference, frames[:18], thumbnails("again.mp4"))) < 0.5
    assert not filming_processes()


def test_a_take_keeps_its_theme_and_text_size_unless_flags_override_them(open_app, cli):
    app = open_app()
    app.press("T", "X", "Ctrl+S")
    (take,) = Path().glob("*.toml")
    looks = {"own": (), "same": ("--theme", "light", "--text-size", 1.15), "other": ("--theme", "dark")}
    for name, flags in looks.items():
        cli("record", take, "--size", "320x180", "-o", f"{name}.png", *flags)
    own, same, other = (Path(f"{name}.png").read_bytes() for name in looks)
    assert own == same != other
    assert open_app(take).canvas.text_size == 1.15


def test_when_filming_dies_the_lecture_goes_on_and_the_message_has_the_command_that_finishes_it(open_app, cli):
    app = open_app()
    app.press("V")
    app.play(3)
    wait_for(lambda: list(Path().glob("*.partial.mp4")), "the first frames")
    for process in filming_processes():
        process.kill()
    wait_for(lambda: app.settle() or "this films it" in app.messages.latest, "the message")
    assert app.is_running and not app.saver.recording
    command = shlex.split(app.messages.latest.splitlines()[-1].replace("\\", "/"))
    assert cli(*command[command.index("record") :], "--size", "320x180").returncode == 0
    assert Path(command[-1]).exists()


def test_giving_up_leaves_a_movie_that_plays_the_whole_take_and_no_process(open_app, monkeypatch):
    app, synced = open_app(), []
    monkeypatch.setattr(outputs, "sync", lambda file: synced.append(Path(file.name).suffix))
    app.press("V")
    recording = app.saver.recording
    for _ in range(120):
        app.settle(seconds=0.25)
    wait_for(lambda: recording.share_done > 0.02, "the first frames")
    take = load_scene(recording.path.with_suffix(".toml"))
    assert ".toml" in synced and take.actions[-1].step == app.player.step
    app.saver.give_up()
    app.close()
    (partial,) = Path().glob("*.mp4")
    assert ".partial" in partial.name and len(thumbnails(partial)) >= 36
    assert not filming_processes()
    assert f"sbviz record {recording.path.stem}.toml -o" in recording.path.with_suffix(".toml").read_text()


def test_when_the_disk_fills_the_message_still_has_the_command_for_the_take_so_far(open_app, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    app = open_app()
    app.press("V")
    take = app.saver.recording.path.with_suffix(".toml")
    wait_for(take.exists, "the take")
    monkeypatch.setattr(outputs, "move_into_place", refuse)
    app.saver.give_up()
    wait_for(lambda: app.settle() or "No space" in app.messages.latest, "the message")
    assert take.name in app.messages.latest.splitlines()[1]


def test_one_ctrl_c_ends_the_wait_for_a_movie(open_app, monkeypatch):
    app, waits = open_app(), []

    def interrupt_once(_):
        waits.append(True)
        if len(waits) == 1:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(app_module, "sleep", interrupt_once)
    app.press("V")
    app.play(3)
    with pytest.raises(KeyboardInterrupt):
        app.run(seconds=0)
    assert len(waits) == 1


def played(clip):
    """The day of each tenth of a second, and the player at the end."""
    player, days = Player(clip.take), []
    player.tick(0)
    while not player.finished:
        days.append(player.moment.day)
        player.tick(0.1, until_finished=True)
    return np.array(days), player


@pytest.mark.parametrize("day", [234.5, 239, 245])
def test_the_clip_is_the_latest_avalanche_in_slow_motion_even_if_that_is_still_going_on(day):
    clip = just_happened(on_day(ready_player(view__speed=4), day))
    days, _ = played(clip)
    assert clip.is_avalanche and (days[0], days[-1]) == pytest.approx((227, 245), abs=0.3)
    assert len(days) / 10 == pytest.approx(clip.seconds, abs=0.1)
    steps = np.diff(days)
    real_time = 0.1 / (0.0765 * 0.01 * DAY)
    assert steps[(days[:-1] > 231) & (days[1:] < 237)] == pytest.approx(real_time / 4)
    assert steps[days[1:] < 231] == pytest.approx(real_time)


def test_the_clip_begins_before_the_pull_that_led_to_it():
    player = on_day(ready_player(), 222, hold=(30, 9000), chain={"bumpers": True})
    on_day(on_day(player, 232, release=True), 240)
    clip = just_happened(player)
    days, replay = played(clip)
    assert days[0] < 222
    assert on_day(replay, 240).moment.chain.index == player.moment.chain.index


def test_without_an_avalanche_the_clip_is_the_last_ten_seconds():
    clip = just_happened(on_day(ready_player(chain__kinetic_ratio=1), 300))
    days, player = played(clip)
    assert not clip.is_avalanche and len(days) == pytest.approx(100, abs=1) and player.moment.day == 300


def test_a_clip_of_a_window_that_has_just_opened_knows_that_it_is_short():
    player = ready_player(chain__kinetic_ratio=1)
    player.tick(3)
    assert just_happened(player).seconds == pytest.approx(3, abs=0.01)


def test_shift_v_names_the_file_when_it_is_ready_and_the_lecture_goes_on_meanwhile(open_app):
    app = open_app()
    app.settle(seconds=0.2)
    app.press("Shift+V")
    step = app.player.step
    app.play(3)
    assert app.player.step > step and not app.saver.recording
    wait_for(lambda: app.settle() or "Saved" in app.messages.latest, "the message")
    (movie,) = Path().glob("*.mp4")
    assert movie.name in app.messages.latest and " kB)" in app.messages.latest
    assert len(thumbnails(movie)) == pytest.approx(13, abs=1)
