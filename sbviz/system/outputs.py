"""Writing files so that nothing is destroyed: not by a failure, not by a power cut, and no input by an output."""

import errno
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Container, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from sbviz.errors import InputError, RunError, reason
from sbviz.system.inputs import was_read

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_NOT_IN_WINDOWS_NAMES = '<>:"|?*'
_MOST_LINKS = 40
_LONGEST_TAIL = 40  # of the target's name in its scratch file's, which must not grow too long
_LOCKED_BYTE = 2**31 - 2  # far past the end, since on Windows a lock keeps readers out too


def check_output(path: Path, suffixes: tuple[str, ...] = ()) -> None:
    """Refuse a file that could not or must not be written, before any work goes into it."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"Cannot write {path}: the name must end in {', '.join(suffixes)}.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist. Create it first.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder. Give a file name.")
    # A colon would even succeed, and hide the output inside another file.
    if os.name == "nt" and set(path.name) & set(_NOT_IN_WINDOWS_NAMES):
        raise InputError(f"Cannot write {path}: Windows allows none of {_NOT_IN_WINDOWS_NAMES} in a name.")
    spare_inputs(path)
    try:
        if _is_stream(path):
            return
        try:
            path.open("r+b").close()
        except FileNotFoundError:
            _try_writing_in(Path(os.path.realpath(path)).parent)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {reason(error)}. {write_remedy(error, path)}") from None


def spare_inputs(path: Path) -> None:
    if source := was_read(path):
        raise InputError(
            f"Cannot write {path}: that would destroy {source}, which this command reads. Choose another name."
        )


def _is_stream(path: Path) -> bool:
    """Whether it is a device, a pipe, or a name such as /dev/stdout for a file that is open already."""
    if path.exists() and not path.is_file():
        return True
    for _ in range(_MOST_LINKS):
        folder = Path(os.path.realpath(path.parent))
        if folder.name == "fd" and folder.parts[1] in ("dev", "proc"):
            return True
        if not path.is_symlink():
            break
        path = folder / path.readlink()
    return False


def _own_name() -> str:
    """A scratch file's name that no other process or thread uses."""
    return f".sbviz-{os.getpid()}-{threading.get_native_id()}"


def _try_writing_in(folder: Path) -> None:
    """Raise OSError if the folder cannot be written. On Windows, os.access calls every folder writable."""
    probe = folder / _own_name()
    probe.open("wb").close()
    probe.unlink()


def keeping_folder() -> Path:
    """Where files go that nobody has named: the current folder, or home if that cannot be written."""
    try:
        _try_writing_in(Path.cwd())
    except OSError:
        return Path.home()
    return Path.cwd()


def write_remedy(error: OSError, path: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Free space, or choose another place."
    # This is also how Windows says that another program has the file open.
    if isinstance(error, PermissionError) and os.path.lexists(path):
        return "If it is open in another program, close it there. Or choose another name."
    return "Choose another place."


def unused(path: Path, *companions: str, avoid: Container[Path] = ()) -> Path:
    """`path`, numbered if need be so that it is free, also with each of the companion suffixes."""

    def is_free(name: Path) -> bool:
        family = [name.with_suffix(suffix) for suffix in (path.suffix, *companions)]
        return not any(os.path.lexists(each) or each in avoid for each in family)

    candidate = path
    number = 1
    while not is_free(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def dated_name(folder: Path, suffix: str, *companions: str, avoid: Container[Path] = ()) -> Path:
    return unused(folder / f"sbviz-{datetime.now():%Y%m%d-%H%M%S}{suffix}", *companions, avoid=avoid)


def sync(file: BinaryIO) -> None:
    """Wait until the file is on the disk itself, if the file system can promise that."""
    try:
        if sys.platform == "darwin":
            fcntl.fcntl(file, fcntl.F_FULLFSYNC)  # there, fsync stops at the drive's own cache
        else:
            os.fsync(file)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOTTY):
            raise


def sync_folder(folder: Path) -> None:
    """Make a new name outlast a power cut. Windows cannot open a folder, and has no need to."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def move_into_place(scratch: Path, target: Path) -> None:
    """Replace the target, once the scratch file is on the disk and has the same permissions."""
    with scratch.open("r+b") as file:
        sync(file)
    with suppress(OSError):  # there is no target yet, or the disk knows no owners
        shutil.copymode(target, scratch)
        if sys.platform != "win32":
            os.chown(scratch, target.stat().st_uid, target.stat().st_gid)
    scratch.replace(target)
    sync_folder(target.parent)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch name to write to. If all goes well it takes the place of `path`, or is poured into a stream."""
    spare_inputs(path)
    target = Path(os.path.realpath(path))
    is_stream = _is_stream(path)
    folder = Path(tempfile.mkdtemp()) if is_stream else target.parent
    scratch = folder / f"{_own_name()}-{target.name[-_LONGEST_TAIL:]}"
    try:
        scratch.touch(0o600 if target.is_file() else 0o666)  # what was private stays so meanwhile
        yield scratch
        if is_stream:
            with scratch.open("rb") as whole, path.open("ab") as stream:
                shutil.copyfileobj(whole, stream)
        else:
            move_into_place(scratch, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"Could not write {path}: {reason(error)}. {write_remedy(error, path)}") from None
    finally:
        with suppress(OSError):  # it is gone already, or a virus scanner holds it
            scratch.unlink()
        if is_stream:
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def growing(path: Path) -> Iterator[BinaryIO]:
    """A file to read and to append to, kept from any other sbviz. A stream can only be written.

    The lock goes with the process, however that ends. On an SMB share it also bars this process's other handles.
    """
    if _is_stream(path):
        with path.open("ab") as stream:
            yield stream
        return
    with path.open("a+b") as file:
        try:
            _lock(file)
        except (BlockingIOError, PermissionError):
            raise InputError(f"Another sbviz is writing {path}. Wait for it to end, or choose another file.") from None
        except OSError:
            pass  # some network disks have no locks
        yield file


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        file.seek(_LOCKED_BYTE)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def size_of(*paths: Path) -> str:
    """The total size of those files and folders, as in "8.2 MB"."""
    files = [file for path in paths for file in (path.rglob("*") if path.is_dir() else [path]) if file.is_file()]
    size = sum(file.stat().st_size for file in files)
    if size < 1000:
        return f"{size} bytes"
    return f"{size / 1000:.0f} kB" if size < 10**6 else f"{size / 10**6:,.1f} MB"


def with_size(path: Path) -> str:
    return f"{path} ({size_of(path)})" if path.is_file() else str(path)  # a device or a pipe has none
