"""What differs between laptops: bytes, code pages, locked files and broken libraries."""

import errno
import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sbviz.cli import doctor
from sbviz.system import outputs
from sbviz.system.libraries import python_command, windows_line

RUN_DIGEST = "7119229e36454d91cbfb8a2ad4c96b9e9822cbdd5d368d10a95a6d3c4af1282f"


def test_run_prints_the_same_bytes_on_every_platform(spawn):
    printed = spawn("run", "--days", 2000).stdout.buffer.read()
    assert hashlib.sha256(printed).hexdigest() == RUN_DIGEST


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_code_page_without_a_minus_sign_keeps_numbers_negative_and_aligned(spawn, encoding):
    table = spawn("stats", "djia", env={"PYTHONIOENCODING": encoding}).stdout.buffer.read().decode(encoding)
    assert "-0.59" in table and "?" not in table
    assert len({len(line) for line in table.splitlines()}) == 1


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks open files")
def test_a_file_that_another_program_holds(cli):
    Path("run.csv").write_text("precious")
    with Path("run.csv").open():
        assert "close it" in cli("run", "--days", 5, "-o", "run.csv").stderr
    assert [path.read_text() for path in Path().iterdir()] == ["precious"]


@pytest.mark.skipif(os.name != "nt", reason="only Windows forbids these marks")
def test_a_name_that_windows_forbids(cli):
    assert cli("run", "-o", "run 12:30.csv").returncode == 2
    assert not list(Path().iterdir())


@pytest.mark.parametrize(("number", "remedy"), [(errno.EACCES, "close it"), (errno.ENOSPC, "Free space")])
def test_the_remedy_fits_the_cause(cli, monkeypatch, number, remedy):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    Path("run.csv").write_text("precious")
    monkeypatch.setattr(Path, "replace", refuse)
    assert remedy in cli("run", "--days", 5, "-o", "run.csv").stderr


@pytest.mark.parametrize(
    ("command", "line"),
    [
        ([r"C:\py\python.exe", "-m", "sbviz"], r"C:\py\python.exe -m sbviz"),
        ([r"C:\My Talks\python.exe", "a b.toml"], r'cmd /c call "C:\My Talks\python.exe" "a b.toml"'),
        ([r"C:\it's\python.exe"], 'cmd /c call "C:\\it\'s\\python.exe"'),
        (["py", "chain,index", "a(1)\\"], r'py "chain,index" "a(1)\\"'),
    ],
)
def test_a_line_for_windows_never_begins_with_a_quote(command, line):
    assert windows_line(command) == line


def test_a_printed_command_runs_from_a_folder_with_a_space(monkeypatch):
    program = Path("My Talks", "python.bat").absolute()
    program.parent.mkdir()
    program.write_text(f'@"{sys.executable}" %*' if os.name == "nt" else f'#!/bin/sh\nexec "{sys.executable}" "$@"')
    program.chmod(0o755)
    Path("echo.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    monkeypatch.setattr(sys, "executable", str(program))
    words = ["my talk.toml", "--panels", "chain,index", "talk(2).toml"]
    printed = subprocess.run(python_command("echo.py", *words), shell=True, capture_output=True).stdout
    assert json.loads(printed) == words


def test_a_folder_that_only_seems_writable_is_passed_over():
    assert outputs.keeping_folder() == Path.cwd()
    Path(outputs._own_name()).mkdir()  # in the way of any writing, even root's
    assert outputs.keeping_folder() == Path.home()


@pytest.fixture
def without(spawn, tmp_path):
    """Runs a command while a library fails as it loads."""

    def run(library, error, *arguments):
        (tmp_path / "broken").mkdir(exist_ok=True)
        (tmp_path / "broken" / f"{library}.py").write_text(f"raise {error}")
        process = spawn(*arguments, env={"PYTHONPATH": str(tmp_path / "broken")})
        return *process.communicate(), process.returncode

    return run


@pytest.mark.parametrize(
    ("library", "error"),
    [("numba", "ImportError('DLL load failed')"), ("numba", "OSError('no llvmlite.dll')"), ("pygame", "KeyError(1)")],
)
def test_a_library_that_does_not_load_gets_a_remedy(without, library, error):
    _, errors, code = without(library, error, "record", "-o", "a.png")
    assert (code, errors.count("\n")) == (1, 1)
    assert f"library {library}" in errors and sys.executable in errors
    assert ("C++ runtime" in errors) == (os.name == "nt" and library == "numba")


def test_without_pyav_only_movies_fail(without):
    def run(*arguments):
        return without("av", "ImportError('no libavcodec')", *arguments)

    assert run("record", "-o", "a.png", "--size", "320x180")[2] == run("--seconds", 0.1, "--size", "320x180")[2] == 0
    assert "Only movies need it" in run("record", "-o", "a.mp4")[1]
    report, _, code = run("doctor")
    assert (code, report.count("Only movies need it")) == (1, 1)
    assert "ok  Physics" in report and "!!  Movie" in report


def test_the_doctor_checks_everything_and_leaves_nothing(cli):
    report = cli("doctor").stdout
    assert "same to the last bit" in report and "60 of its 60 frames decode" in report and "ms to draw" in report
    assert "!!  Displays" in report and "remote shell" in report
    assert not list(Path().iterdir())


def test_the_doctor_notices_wrong_arithmetic(monkeypatch):
    monkeypatch.setattr(doctor, "_REFERENCE_CLOSE", doctor._REFERENCE_CLOSE + 1e-12)
    assert "takes will differ" in [*doctor._physics()][-1].fact
