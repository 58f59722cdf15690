"""No output destroys an input, or anything else."""

import os
import signal
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from sbviz.system import outputs, progress
from tests.helpers import wait_for

unix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes, links, devices or signals")
PRICES = "Date,Close\n" + "".join(
    f"2024-{month:02}-{day:02},{100 + day * month % 7}\n" for month in (1, 2, 3) for day in range(1, 28)
)


@pytest.mark.parametrize(
    ("command", "source"),
    [
        ("run IN -o OUT", "a.toml"),
        ("calibrate IN -o OUT", "a.toml"),
        ("calibrate --to IN -o OUT", "prices.toml.csv"),
        ("sweep IN -o OUT", "a.toml"),
        ("sweep IN --vary chain.blocks=5,6 -o b.csv --plot OUT", "a.png"),
        ("record IN -o OUT", "a.png"),
        ("record --prices IN -o OUT", "prices.png"),
    ],
)
@pytest.mark.parametrize("way", ["spelling", "hard link", pytest.param("symbolic link", marks=unix_only)])
def test_a_command_refuses_to_write_over_what_it_reads(cli, command, source, way):
    content = PRICES if source.startswith("prices") else "seed = 3"
    Path(source).write_text(content)
    Path("folder").mkdir()
    target = (
        Path("folder", "..", source) if way == "spelling" else Path("link" + Path(source).suffix.replace("csv", "toml"))
    )
    if way != "spelling":
        (target.hardlink_to if way == "hard link" else target.symlink_to)(source)
    result = cli(*({"IN": source, "OUT": target}.get(word, word) for word in command.split()))
    assert (result.returncode, Path(source).read_text()) == (2, content)
    assert "would destroy" in result.stderr or "must end in" in result.stderr


@unix_only
def test_a_replaced_file_keeps_its_mode_and_a_link_stays_a_link(cli):
    Path("private.csv").touch(0o600)
    Path("link.csv").symlink_to("private.csv")
    cli("run", "--days", 3, "-o", "link.csv")
    assert Path("link.csv").is_symlink() and stat.S_IMODE(Path("private.csv").stat().st_mode) == 0o600
    assert Path("private.csv").read_text().startswith("day,")


@unix_only
def test_devices_loops_and_closed_streams(cli):
    def shell(line):
        result = subprocess.run(f"{sys.executable} -m sbviz {line}", shell=True, capture_output=True, text=True)
        assert "Traceback" not in result.stderr
        return result

    Path("log").write_text("precious\n")
    shell("run --days 2 -o /dev/stdout >> log")
    assert Path("log").read_text().startswith("precious\nday,")
    Path("loop.csv").symlink_to("loop.csv")
    assert cli("run", "-o", "loop.csv").returncode == cli("sweep", "-o", "loop.csv").returncode == 2
    assert shell("run --days 2 >&-").returncode == shell("scenes paper >&-").returncode == 0
    os.mkfifo("pipe.png")
    shell("record -o pipe.png --size 64x64 & cat pipe.png > got; wait")
    assert Path("pipe.png").is_fifo() and Path("got").read_bytes().startswith(b"\x89PNG")


@unix_only
def test_being_told_to_end_leaves_no_scratch_file(spawn):
    process = spawn("run", "--days", 10**7, "-o", "a.csv")
    wait_for(lambda: any(path.stat().st_size for path in Path().glob(".sbviz-*-a.csv")), "the first rows")
    process.send_signal(signal.SIGTERM)
    assert (process.wait(), list(Path().iterdir())) == (143, [])


def test_a_new_file_is_on_the_disk_before_the_old_one_goes(cli, monkeypatch):
    seen = []
    monkeypatch.setattr(outputs, "sync", lambda file: seen.append((file.read(4), Path("a.csv").read_text())))
    Path("a.csv").write_text("old")
    cli("run", "--days", 3, "-o", "a.csv")
    assert seen == [(b"day,", "old")]


def test_long_work_gives_an_estimate_from_the_start_even_into_a_pipe(spawn):
    commands = [
        "record -o a.png --set time.warmup_days=10000000",
        "record -o a.mp4 --set actions=[{goto=50000000000}]",
        "stats paper --days 10000000",
    ]
    for process in [spawn(*command.split()) for command in commands]:  # all at once, since each waits before it speaks
        assert " left" in process.stderr.readline(), process.args


def test_an_estimate_follows_the_pace(monkeypatch):
    monkeypatch.setattr(progress, "monotonic", lambda: 60.0)
    assert str(progress.Task("Days", done=1, total=4, began=0.0)) == "Days… 25%, about 3 min left"


def test_two_threads_that_try_a_folder_at_once_both_find_it_writable(monkeypatch):
    both_have_written, unlink = Barrier(2, timeout=20), Path.unlink

    def unlink_together(path):
        both_have_written.wait()
        unlink(path)

    monkeypatch.setattr(Path, "unlink", unlink_together)
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(outputs.keeping_folder) for _ in range(2)]
    assert [job.result() for job in jobs] == [Path.cwd()] * 2
