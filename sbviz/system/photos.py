"""Reading a lecturer's own picture."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sbviz.errors import InputError
from sbviz.system import inputs

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_MEGABYTES = 50
MAX_MEGAPIXELS = 64
_FORMATS = "PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"  # not those that Pillow hands to another program
_LARGEST = 3840, 2160  # no screen shows more


def check_photo(path: Path) -> None:
    """It reads only the file's first bytes, so that many pictures cost no more than a few."""
    with _opened(path):
        pass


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


@lru_cache(maxsize=4)
def _photo_or_trouble(path: Path, signature: tuple[int, int] | None) -> "Image | str":
    """A failure is kept too, since every frame asks."""
    try:
        with _opened(path) as image:
            return _fit_to_show(image)
    except InputError as error:
        return str(error)


@contextmanager
def _opened(path: Path) -> Iterator["Image"]:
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
    from PIL import ImageCms, ImageOps

    profile = image.info.get("icc_profile")
    image.draft(None, _LARGEST)
    image = ImageOps.exif_transpose(image) or image
    # Converting alone would clip 16 bits to white, and round fractions to black.
    if image.mode in ("I;16", "I;16B", "I"):
        image = image.convert("I").point(lambda level: level * (1 / 256))
    elif image.mode == "F":
        white = max(float(np.nanmax(np.asarray(image))), 1.0)
        image = image.point(lambda level: level * (255 / white))
    if profile:
        with suppress(ImageCms.PyCMSError):  # a broken profile is no reason to show nothing
            mode = "RGBA" if image.mode == "RGBA" else "RGB"
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode=mode) or image
    image = image.convert("RGBA")
    image.thumbnail(_LARGEST)
    return image
