"""A lecture's chapters and subtitles."""

import re
import subprocess
from fractions import Fraction
from pathlib import Path

import av
import pytest

from sbviz.errors import RunError
from sbviz.export import film
from sbviz.export.encoder import Encoder
from sbviz.export.transcript import Transcript
from sbviz.system import outputs
from tests.helpers import decoded, scene

TALK = """
words.market = "the BUX"
[[steps]]
question = "Is <i>1 --> 2</i> &amp; {market}?"
caption = "Так.\\n\\nYes."
seconds = 1
[[steps]]
seconds = 0.5
[[steps]]
caption = "Before"
seconds = 1
day = 300
actions = [{day = 301, view.caption = "After"}]
"""
SUBTITLES = """\
00:00:00.000 --> 00:00:04.000
Is &lt;i&gt;1 --&gt; 2&lt;/i&gt; &amp;amp; the BUX?

00:00:04.000 --> 00:00:05.000
Так.
Yes.

00:00:05.500 --> 00:00:06.000
Before

00:00:06.000 --> 00:00:06.500
After

"""
SMALL = "--size", "320x180", "--fps", 2
needs_chapters = pytest.mark.skipif(
    not hasattr(av.container.OutputContainer, "set_chapters"), reason="this PyAV cannot write chapters"
)


@pytest.fixture
def record(cli):
    Path("talk.toml").write_text(TALK, encoding="utf-8")
    return lambda *more, name="talk.mp4": cli("record", "talk.toml", "-o", name, *SMALL, *more)


def cues(name):
    return Path(name).read_text(encoding="utf-8").split("\n\n", 2)[2]


def chapters(name):
    """As a separate FFmpeg reads them."""
    ffmpeg = pytest.importorskip("imageio_ffmpeg", reason="imageio-ffmpeg, of the bench extra, is not installed")
    told = subprocess.run([ffmpeg.get_ffmpeg_exe(), "-i", name], capture_output=True, encoding="utf-8").stderr
    found = re.findall(r"Chapter #.*start (.*), end (.*)\n.*\n *title *: (.*)", told)
    return [(float(start), float(end), title) for start, end, title in found]


@needs_chapters
@pytest.mark.parametrize("name", ["talk.mp4", "talk.webm"])
def test_each_step_is_a_chapter(record, name):
    record("--sound", name=name)
    assert chapters(name) == [(0, 5, "1. Is <i>1 --> 2</i> &amp; the BUX?"), (5, 5.5, "2."), (5.5, 6.5, "3. Before")]


@pytest.mark.skipif(hasattr(av.container.OutputContainer, "set_chapters"), reason="this PyAV writes chapters")
def test_an_older_pyav_costs_the_chapters_and_one_message(record, caplog):
    assert record().returncode == 0
    assert caplog.text.count("no chapters") == 1
    assert cues("talk.vtt") == SUBTITLES


def test_the_captions_are_subtitles_and_stay_text(record):
    assert " and talk.vtt" in record().stderr
    assert Path("talk.vtt").read_text(encoding="utf-8").startswith("WEBVTT\n")
    assert cues("talk.vtt") == SUBTITLES


def test_its_own_subtitles_are_renewed_but_not_once_they_are_edited(record, caplog):
    record("--seconds", 1)
    record("--step", 3, "--seconds", 0.5)
    assert cues("talk.vtt") == "00:00:00.000 --> 00:00:00.500\nBefore\n\n"
    translated = Path("talk.vtt").read_bytes().replace(b"Before", b"Vorher")
    Path("talk.vtt").write_bytes(translated)
    assert record("--step", 3, "--seconds", 0.5).returncode == 0
    assert Path("talk.vtt").read_bytes() == translated
    assert "Before" in cues("talk-2.vtt") and "talk-2.vtt" in caplog.text


def test_only_a_lectures_movie_with_captions_has_subtitles(record, cli):
    record("--seconds", 1, name="talk.gif")
    record("--step", 2)
    cli("record", "-o", "plain.mp4", "--seconds", 0.5, "--set", "view.caption='Look'", *SMALL)
    assert sorted(path.name for path in Path().iterdir()) == ["plain.mp4", "talk.gif", "talk.mp4", "talk.toml"]


def test_ctrl_c_leaves_subtitles_that_fit_the_movie_so_far(record):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    Path("talk.mp4").write_text("precious")
    with pytest.raises(KeyboardInterrupt):
        film.record(scene("talk.toml"), Path("talk.mp4"), film.Film(size=(320, 180), fps=2), interrupt)
    assert re.findall(".* --> .*", cues("talk-2.vtt")) == ["00:00:00.000 --> 00:00:01.500"]


def test_a_second_ctrl_c_says_where_the_unfinished_movie_is(record, monkeypatch, caplog):
    close = Encoder.close

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Encoder, "close", lambda encoder: close(encoder) or interrupt())
    with pytest.raises(KeyboardInterrupt):
        film.record(scene("talk.toml"), Path("talk.mp4"), film.Film(size=(320, 180), fps=2), interrupt)
    assert "What was written is in talk.partial.mp4" in caplog.text
    assert decoded(Path("talk.partial.mp4"))


def test_subtitle_times_carry_into_minutes_and_hours():
    transcript = Transcript(fps=Fraction(2))
    for caption, seconds in (("a", 59.5), ("b", 2), ("c", 3600)):
        for _ in range(round(2 * seconds)):
            transcript.note(0, caption)
    transcript.save_subtitles(Path("talk.mp4"))
    assert re.findall(r"--> (.*)", cues("talk.vtt")) == ["00:00:59.500", "00:01:01.500", "01:01:01.500"]


def test_subtitles_that_cannot_be_written_cost_nothing_else(record, monkeypatch):
    record("--seconds", 0.5)
    earlier = Path("talk.vtt").read_bytes()
    move = outputs.move_into_place

    def refuse_subtitles(scratch, target):
        if target.suffix == ".vtt":
            raise PermissionError(13, "Permission denied")
        move(scratch, target)

    monkeypatch.setattr(outputs, "move_into_place", refuse_subtitles)
    with pytest.raises(RunError, match=r"talk\.mp4 is whole.*Permission denied"):
        film.record(scene("talk.toml"), Path("talk.mp4"), film.Film(size=(320, 180), fps=2, seconds=1))
    assert len(decoded(Path("talk.mp4"))) == 2
    assert Path("talk.vtt").read_bytes() == earlier
