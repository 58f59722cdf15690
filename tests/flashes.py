"""How much of a picture flashes, for the window and the page."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


def luminances(picture):
    """Of patches of two by two pixels, by WCAG's formula."""
    colours = picture.astype(np.float32)
    colours = (colours[::2, ::2] + colours[1::2, ::2] + colours[::2, 1::2] + colours[1::2, 1::2]) / (4 * 255)
    linear = np.where(colours <= 0.04045, colours / 12.92, ((colours + 0.055) / 1.055) ** 2.4)
    return linear @ np.float32([0.2126, 0.7152, 0.0722])


def opposing_changes(frames, first_way):
    """How often each patch changes by a tenth, each time against the time before."""
    way = np.full(frames[0].shape, first_way)
    extreme = frames[0]
    changes = np.zeros(extreme.shape, int)
    for frame in frames[1:]:
        change = way * (frame - extreme)
        has_turned = change >= 0.1
        extreme = np.where(has_turned | (change < 0), frame, extreme)
        way = np.where(has_turned, -way, way)
        changes += has_turned
    return changes


def flashing_share(frames):
    """WCAG 2.3.1: a flash is a pair of opposing changes, and over three a second may cover a quarter of a field.

    The field of ten degrees is a third of the screen each way. `frames` are one second's.
    """
    flashes = np.maximum(opposing_changes(frames, 1), opposing_changes(frames, -1)) / 2
    rows, columns = (side // 3 for side in flashes.shape)
    bands = sliding_window_view(flashes > 3, rows, axis=0).mean(axis=-1)
    return sliding_window_view(bands, columns, axis=1).mean(axis=-1).max()
