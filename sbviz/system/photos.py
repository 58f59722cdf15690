"""Reading a lecturer's own picture."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

import numpy as np

from sbviz.errors import InputError
from sbviz.system import inputs

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageFile import ImageFile

MAX_MEGABYTES = 50
MAX_MEGAPIXELS = 64
_FORMATS = "PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"  # not those that Pillow hands to another program
_END_MARKS = {"JPEG": b"\xff\xd9", "PNG": b"IEND"}
_LARGEST = 3840, 2160  # no screen shows more


def check_photo(path: Path) -> None:
    """Raise InputError for a missing or unusable picture. It is decoded only if its file seems to be cut short."""
    with _opened(path) as image:
        is_cut_short = _lacks_end_mark(image)
    if is_cut_short:
        read_photo(path)


def _lacks_end_mark(image: "ImageFile") -> bool:
    mark = _END_MARKS.get(image.format or "")
    if not (mark and image.fp):
        return False
    after_header = image.fp.tell()  # a thumbnail in the header has a mark of its own
    image.fp.seek(-16, os.SEEK_END)
    if mark in image.fp.read():
        return False
    image.fp.seek(after_header)  # some phones append data after the mark
    return mark not in image.fp.read()


def read_photo(path: Path) -> "Image":
    """Upright, in sRGB and with an alpha channel. It is read again only once the file has changed."""
    signature = None
    with suppress(OSError, ValueError):  # opening it will tell what is wrong
        status = path.stat()
        signature = status.st_mtime_ns, status.st_size
    photo = _photo_or_trouble(path, signature)
    if isinstance(photo, str):
        raise InputError(photo)
    return photo


def read_ahead(path: Path) -> None:
    """Decode a picture on another thread, so that `read_photo` has it at hand."""

    def read() -> None:
        with suppress(InputError):  # it is told when the picture is shown
            read_photo(path)

    Thread(target=read, daemon=True).start()


@lru_cache(maxsize=4)
def _photo_or_trouble(path: Path, signature: tuple[int, int] | None) -> "Image | str":
    """A failure is kept too, since every frame asks."""
    try:
        with _opened(path) as image:
            return _fit_to_show(image)
    except InputError as error:
        return str(error)


@contextmanager
def _opened(path: Path) -> Iterator["ImageFile"]:
    from PIL import Image

    inputs.note_input(path)
    if not os.path.isfile(path):  # noqa: PTH113 (it never raises)
        raise InputError(f"There is no picture {path.name} in {path.parent}. {_remedy_for_missing(path)}")
    limits = f"{MAX_MEGAPIXELS} million pixels or {MAX_MEGABYTES} MB"
    try:
        # The warnings are Pillow's own, about size and odd tags.
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6 or path.stat().st_size > MAX_MEGABYTES * 10**6:
                raise Image.DecompressionBombError
            yield image
    except Image.DecompressionBombError:
        raise InputError(f"The picture {path.name} has over {limits}. Save a smaller copy.") from None
    except PermissionError:
        raise InputError(f"The picture {path.name} may not be read. Check its permissions.") from None
    except Exception:  # a damaged file can raise anything
        raise InputError(
            f"The picture {path.name} is damaged, or of a kind that sbviz cannot read. Save it as PNG or JPEG."
        ) from None


def _remedy_for_missing(path: Path) -> str:
    with suppress(OSError, ValueError):
        for name in get_close_matches(path.name, [each.name for each in path.parent.iterdir()], n=1, cutoff=0.7):
            return f"Did you mean {name}?"
    return "Put it there, or correct its name."


def _fit_to_show(image: "Image") -> "Image":
    from PIL import ImageOps

    profile = image.info.get("icc_profile")
    image.draft(None, _LARGEST)
    image = ImageOps.exif_transpose(image) or image
    if image.mode[0] in "IF":
        image = _in_eight_bits(image)
    elif image.mode in ("1", "P"):  # these cannot be scaled smoothly
        image = image.convert("RGBA")
    image.thumbnail(_LARGEST)
    return _in_srgb(image, profile) if profile else image.convert("RGBA")


def _in_eight_bits(image: "Image") -> "Image":
    """Pillow's own conversion would clip 16 bits to white, and round fractions to black."""
    from PIL import Image

    levels = np.nan_to_num(np.asarray(image, np.float32), posinf=0, neginf=0)
    white = 2**16 - 1 if image.mode.startswith("I;16") else max(levels.max(), 1)
    return Image.fromarray((levels.clip(0) * (255 / white)).round().astype(np.uint8))


def _in_srgb(image: "Image", profile: bytes) -> "Image":
    from PIL import ImageCms

    inks = {"CMYK": "CMYK", "L": "L", "LA": "L"}.get(image.mode, "RGB")
    shown = image.convert("RGBA")
    with suppress(ImageCms.PyCMSError):  # a broken profile is no reason to show nothing
        srgb = ImageCms.createProfile("sRGB")
        if true_colours := ImageCms.profileToProfile(image.convert(inks), io.BytesIO(profile), srgb, outputMode="RGB"):
            true_colours.putalpha(shown.getchannel("A"))
            return true_colours
    return shown
