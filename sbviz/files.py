"""Reading text as people save it, and writing files so that a failure destroys nothing."""

import codecs
import errno
import os
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from sbviz.errors import InputError, RunError, reason

_MARKS = {  # UTF-32 comes first, since its little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5"]
_NOT_IN_WINDOWS_NAMES = '<>:"|?*'


def read_bytes(path: Path, what: str, megabytes: int) -> bytes:
    limit = megabytes * 10**6
    try:
        with path.open("rb") as file:
            # A pipe or a device has no size to ask for.
            if os.fstat(file.fileno()).st_size <= limit and len(data := file.read(limit + 1)) <= limit:
                return data
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the {what} {path}: {reason(error)}. Check the path.") from None
    raise InputError(f"{path} is too large: a {what} can have {megabytes} MB at most.")


def decode(data: bytes, likely_words: Iterable[str] = ()) -> tuple[str, str | None]:
    """The text with plain newlines, and the name of its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    head, guess = data[:2000], None
    if encoding == "utf-8" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"it starts as {encoding} text but is damaged. Save it again as UTF-8.") from None
        guess = _guess_code_page(data, likely_words)
        text = data.decode(guess, errors="replace")
    if "\0" in text:
        raise InputError("it is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n"), guess


def _guess_code_page(data: bytes, likely_words: Iterable[str]) -> str:
    from charset_normalizer import from_bytes

    telling = [word for word in likely_words if not word.isascii()]
    for page in _CODE_PAGES:
        head = data[:2000].decode(page, errors="replace").casefold()
        if any(word in head for word in telling):
            return page
    sample = b"\n".join(line for line in data[:100_000].splitlines() if not line.isascii())
    # Accents come one or two at a time among plain letters, and there is too little in them to go by.
    if not any(min(sample[start : start + 3].ljust(3)) > 127 for start in range(len(sample))):
        return _CODE_PAGES[0]
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _CODE_PAGES[0]


def check_output(path: Path, suffixes: tuple[str, ...] = ()) -> None:
    """Refuse a file that could not be written, before any work goes into it."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"Cannot write {path}: the name must end in {', '.join(suffixes)}.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist. Create it first.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder. Give a file name.")
    # A colon would even succeed, and hide the output inside another file.
    if os.name == "nt" and set(path.name) & set(_NOT_IN_WINDOWS_NAMES):
        raise InputError(f"Cannot write {path}: Windows allows none of {_NOT_IN_WINDOWS_NAMES} in a name.")
    try:
        if path.is_file():
            path.open("r+b").close()
        elif not path.exists():
            _try_writing_in(path.parent)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {reason(error)}. {write_remedy(error, path)}") from None


def _try_writing_in(folder: Path) -> None:
    """Only trying tells: on Windows, os.access calls every folder writable."""
    probe = folder / f".sbviz-{os.getpid()}"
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
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    suffixes = (path.suffix, *companions)
    return next(
        name
        for name in names
        if not any(os.path.lexists(each) or each in avoid for each in map(name.with_suffix, suffixes))
    )


def dated_name(folder: Path, suffix: str, *companions: str, avoid: Container[Path] = ()) -> Path:
    return unused(folder / f"sbviz-{datetime.now():%Y%m%d-%H%M%S}{suffix}", *companions, avoid=avoid)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch name to write to. It takes the place of `path` only if all goes well."""
    is_stream = path.exists() and not path.is_file()  # /dev/stdout must be written to, not replaced
    target = path.resolve()
    scratch = path if is_stream else target.with_name(f".sbviz-{os.getpid()}-{target.name[-40:]}")
    try:
        yield scratch
        if not is_stream:
            scratch.replace(target)
    except OSError as error:
        raise RunError(f"Could not write {path}: {reason(error)}. {write_remedy(error, path)}") from None
    finally:
        if not is_stream:
            with suppress(OSError):  # it is gone already, or a virus scanner holds it
                scratch.unlink()
