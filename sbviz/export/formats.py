"""The kinds of movie: how each is encoded so that it survives a crash, and how it is finished."""

import functools
import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import cast

import av
import av.filter
import numpy as np
from av.container import OutputContainer
from av.filter.context import FilterContext

from sbviz.export.transcript import Passage
from sbviz.numeric.arrays import Bytes

# Fragments are written as they come, so a killed recording loses only the last one.
# The header waits for the first, or it could not say that the sound's encoder starts early.
_FRAGMENTED = {
    "movflags": "frag_keyframe+empty_moov+delay_moov+default_base_moof",
    "frag_duration": "500000",
    "flush_packets": "1",
}
_VP9 = {"crf": "24", "b": "0", "deadline": "realtime", "cpu-used": "7", "row-mt": "1", "lag-in-frames": "0"}
_LOSSLESS = {"preset": "ultrafast", "qp": "0", "tune": "zerolatency"}
_GIF_COLOURS = 128
_GIF_SLACK = 14  # of 255
_MILLISECOND = Fraction(1, 1000)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Format:
    partial_suffix: str
    container_options: dict[str, str]
    codec: str
    pixel_format: str
    codec_options: Callable[[Fraction], dict[str, str]]  # from the rate
    finish: Callable[[Path, Path, Sequence[Passage]], None]  # from the partial file to the final one
    sound_codec: str | None = None


def h264_options(fps: Fraction) -> dict[str, str]:
    lookahead = min(7, int(fps / 6))  # frames that the encoder holds back cost memory, and would be lost in a crash
    options = {
        "preset": "veryfast",
        "crf": "17.5",
        # A fine search for motion and for fades costs a fifth of the speed, and gains this picture only 0.2 dB.
        "x264-params": f"subme=1:weightp=0:bframes=0:sync-lookahead=0:rc-lookahead={lookahead}",
    }
    if fps < 24:
        options["tune"] = "zerolatency"
    return options


def _mark_chapters(sink: OutputContainer, chapters: Sequence[Passage]) -> None:
    if not hasattr(sink, "set_chapters"):  # older Macs get no PyAV that has it
        log.warning("The movie has no chapters, since PyAV %s cannot write them. Version 18 can.", av.__version__)
        return
    sink.set_chapters(
        [
            {
                "id": number,
                "start": round(chapter.start / _MILLISECOND),
                "end": round(chapter.end / _MILLISECOND),
                "time_base": _MILLISECOND,
                "metadata": {"title": chapter.text},
            }
            for number, chapter in enumerate(chapters, 1)
        ]
    )


def _remux(container: str, options: dict[str, str], partial: Path, final: Path, chapters: Sequence[Passage]) -> None:
    with av.open(str(partial.absolute())) as source, av.open(str(final), "w", container, options) as sink:
        originals = [*source.streams.video, *source.streams.audio]
        copies = {stream.index: sink.add_stream_from_template(stream, opaque=True) for stream in originals}
        if chapters:
            _mark_chapters(sink, chapters)
        for packet in source.demux():
            if packet.dts is not None:
                packet.stream = copies[packet.stream.index]
                sink.mux(packet)


def cut_torn_end(partial: Path) -> None:
    """Keep an MP4's whole fragments. A full disk tears the last one, and players stop at that with an error."""
    length = partial.stat().st_size
    whole = box_end = 0
    with partial.open("r+b") as file:
        while len(header := file.read(8)) == 8:
            size = int.from_bytes(header[:4])
            box_end += size
            if size < 8 or box_end > length:
                break
            if header[4:] == b"mdat":  # the last box of a fragment
                whole = box_end
            file.seek(box_end)
        file.truncate(whole)


def frames_of(path: Path) -> Iterator[av.VideoFrame]:
    with av.open(str(path.absolute())) as source:
        yield from source.decode(video=0)


def _palette(partial: Path, stream: av.VideoStream) -> av.VideoFrame:
    graph = av.filter.Graph()
    graph.link_nodes(
        graph.add_buffer(template=stream),
        graph.add("palettegen", f"max_colors={_GIF_COLOURS}"),
        graph.add("buffersink"),
    ).configure()
    for frame in islice(frames_of(partial), 0, None, 4):
        graph.push(frame)
    graph.push(None)
    return cast(av.VideoFrame, graph.pull())


def _gif_filter(
    template: av.VideoStream, palette: av.VideoFrame
) -> tuple[av.filter.Graph, FilterContext, FilterContext]:
    """A filter that maps frames to a palette: its graph, which must be kept alive, its input and its output."""
    graph = av.filter.Graph()
    pictures = graph.add_buffer(template=template)
    # FFmpeg passes a palette as a square picture.
    colours = graph.add_buffer(width=16, height=16, format=palette.format, time_base=template.time_base)
    use = graph.add("paletteuse", "dither=none:diff_mode=rectangle")
    output = graph.add("buffersink")
    pictures.link_to(use, 0, 0)
    colours.link_to(use, 0, 1)
    use.link_to(output)
    graph.configure()
    palette.pts = 0
    colours.push(palette)
    colours.push(None)
    return graph, pictures, output


def _pixels_of(frame: av.VideoFrame) -> Bytes:
    return cast(Bytes, frame.to_ndarray(format="rgb24"))


def _with_pixels(frame: av.VideoFrame, pixels: Bytes) -> av.VideoFrame:
    changed = av.VideoFrame.from_ndarray(pixels, format="rgb24").reformat(format=frame.format.name)
    changed.pts = frame.pts
    changed.time_base = frame.time_base
    return changed


def _looped(frames: Iterator[av.VideoFrame], fps: int) -> Iterator[av.VideoFrame]:
    """The end dissolves into the first frame, so that the GIF loops without a jolt. One of under 3 s does not."""
    first = next(frames)
    last = deque([first])
    count = 1
    for frame in frames:
        last.append(frame)
        count += 1
        if len(last) > 0.4 * fps:
            yield last.popleft()
    for number, frame in enumerate(last, 1):
        share = number / (len(last) + 1) if count >= 3 * fps else 0.0
        mixed = (1 - share) * _pixels_of(frame) + share * _pixels_of(first)
        yield _with_pixels(frame, mixed.round().astype(np.uint8))


def _steadied(frames: Iterator[av.VideoFrame]) -> Iterator[av.VideoFrame]:
    """A GIF stores only the pixels that change, so one that is changing by a little keeps its colour for now.

    One that has come to rest gets its true colour, which leaves no ghosts behind.
    """
    first = next(frames)
    shown = before = _pixels_of(first)
    yield first
    for frame in frames:
        pixels = _pixels_of(frame)
        is_due = (_distances(pixels, shown) > _GIF_SLACK) | (_distances(pixels, before) == 0)
        shown = np.where(is_due[..., None], pixels, shown)
        before = pixels
        yield _with_pixels(frame, shown)


def _distances(one: Bytes, other: Bytes) -> Bytes:
    """How far each pixel differs, in the channel that differs most."""
    apart = np.maximum(one, other) - np.minimum(one, other)
    return cast(Bytes, np.maximum(np.maximum(apart[..., 0], apart[..., 1]), apart[..., 2]))


def _make_gif(partial: Path, final: Path, _chapters: Sequence[Passage]) -> None:
    """Convert in two passes, since in one the palette filter would keep every frame in memory."""
    with av.open(str(partial.absolute())) as source, av.open(str(final), "w", "gif") as sink:
        template = source.streams.video[0]
        _graph, pictures, output = _gif_filter(template, _palette(partial, template))
        gif = sink.add_stream("gif", template.average_rate)
        gif.codec_context.width = template.codec_context.width
        gif.codec_context.height = template.codec_context.height
        gif.codec_context.pix_fmt = "pal8"

        def drain() -> None:
            while True:
                try:
                    sink.mux(gif.encode(cast(av.VideoFrame, output.pull())))
                except (BlockingIOError, EOFError):
                    return

        for frame in _steadied(_looped(source.decode(template), round(float(template.average_rate or 1)))):
            pictures.push(frame)
            drain()
        pictures.push(None)
        drain()
        sink.mux(gif.encode(None))


FORMATS = {
    ".mp4": Format(
        partial_suffix=".mp4",
        container_options=_FRAGMENTED,
        codec="libx264",
        pixel_format="yuv420p",
        codec_options=h264_options,
        finish=functools.partial(_remux, "mp4", {"movflags": "+faststart"}),
        sound_codec="aac",
    ),
    ".webm": Format(
        partial_suffix=".webm",
        container_options={"cluster_time_limit": "500", "flush_packets": "1"},
        codec="libvpx-vp9",
        pixel_format="yuv420p",
        codec_options=lambda _: _VP9,
        finish=functools.partial(_remux, "webm", {}),
        sound_codec="libopus",
    ),
    ".gif": Format(
        partial_suffix=".mp4",
        container_options=_FRAGMENTED,
        codec="libx264rgb",
        pixel_format="bgr0",
        codec_options=lambda _: _LOSSLESS,
        finish=_make_gif,
    ),
}
