"""The lecturer's own picture, as large as fits."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sbviz.errors import InputError
from sbviz.numeric.arrays import Pixels
from sbviz.paint.canvas import BODY, CENTRE, Rect
from sbviz.system.photos import read_photo
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_KEPT = 2  # the window's and a screenshot's

_scaled: list[tuple["Image", tuple[int, int], Pixels]] = []


def draw_photo(frame: Frame, rect: Rect) -> None:
    try:
        photo = read_photo(Path(frame.view.picture))
    except InputError as error:
        trouble = frame.canvas.paragraphs([str(error)], BODY, rect.width - 2 * frame.canvas.em, rect.height)
        trouble.draw(rect.centre_x, rect.centre_y - trouble.height / 2, [frame.canvas.theme.muted], CENTRE)
        return
    left, top, right, bottom = frame.canvas.clip
    scale = min((right - left) / photo.width, (bottom - top) / photo.height)
    width, height = int(photo.width * scale), int(photo.height * scale)
    if width and height:
        x, y = (left + right - width) // 2, (top + bottom - height) // 2
        frame.canvas.paste(Rect(x, y, x + width, y + height), _pixels(photo, (width, height)))


PHOTO = PanelSpec(
    name="picture",
    draw=draw_photo,
    zone=Zone.BOARD,
    order=5,
    room=ems(least=8, share=4),
    priority=200,
    when=lambda frame: bool(frame.view.picture),
)


def _pixels(photo: "Image", size: tuple[int, int]) -> Pixels:
    """The photo at that size. Transparent parts become white, which such drawings expect."""
    from PIL import Image

    for known, known_size, pixels in _scaled:
        if known is photo and known_size == size:
            return pixels
    white = Image.new("RGBA", size, "white")
    flat = Image.alpha_composite(white, photo.resize(size, Image.Resampling.BICUBIC))
    red, green, blue = (np.asarray(band, np.uint32) for band in flat.split()[:3])
    pixels = (red << 16 | green << 8 | blue).astype(np.uint32)
    _scaled[:] = [(photo, size, pixels), *_scaled][:_MOST_KEPT]
    return pixels
