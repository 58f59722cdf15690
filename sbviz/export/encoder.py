"""An open movie file and its streams. It knows nothing of threads or of where the file goes in the end."""

from fractions import Fraction
from pathlib import Path
from typing import cast

import av
import numpy as np
from av.video.reformatter import ColorRange, Colorspace, VideoReformatter

from sbviz.export.formats import Format
from sbviz.numeric.arrays import Floats, Pixels
from sbviz.system.machine import cores
from sbviz.view.sound import RATE

# The pixels are sRGB, which has the primaries of BT.709 but a transfer curve of its own. The numbers are FFmpeg's.
_BT709 = 1
_SRGB_CURVE = 13
_MOST_THREADS = 4  # each holds frames, which cost memory and would be lost in a crash


class Encoder:
    def __init__(self, path: Path, kind: Format, size: tuple[int, int], fps: Fraction, *, has_sound: bool) -> None:
        self._fps = fps
        self._pixel_format = kind.pixel_format
        self._converter = VideoReformatter()
        # An absolute path, because FFmpeg would take "a:b.mp4" for a protocol.
        self._container = av.open(str(path.absolute()), "w", options=kind.container_options)
        self._video = self._add_video(kind, size)
        self._audio = self._add_audio(kind.sound_codec) if has_sound and kind.sound_codec else None
        self._frames = 0
        self._samples = 0
        self._container.start_encoding()  # no stream can be added after this

    def _add_video(self, kind: Format, size: tuple[int, int]) -> av.VideoStream:
        options = kind.codec_options(self._fps)
        stream = cast(av.VideoStream, self._container.add_stream(kind.codec, self._fps, options=options))
        codec = stream.codec_context
        codec.width, codec.height = size
        codec.pix_fmt = kind.pixel_format
        codec.gop_size = max(1, round(2 * self._fps))
        codec.thread_type = "AUTO"
        codec.thread_count = min(cores() + 1, _MOST_THREADS)  # one extra, since x264's threads often wait
        if kind.pixel_format == "yuv420p":
            codec.colorspace = _BT709
            codec.color_primaries = _BT709
            codec.color_trc = _SRGB_CURVE
            codec.color_range = ColorRange.MPEG
        return stream

    def _add_audio(self, codec: str) -> av.AudioStream:
        stream = cast(av.AudioStream, self._container.add_stream(codec, RATE))
        stream.codec_context.layout = "mono"
        stream.codec_context.bit_rate = 128_000  # with fewer, clicks smear
        return stream

    def _converted(self, pixels: Pixels) -> av.VideoFrame:
        """A copy in the movie's pixel format, so that the canvas is free to be drawn on again."""
        channels = pixels.view(np.uint8).reshape(*pixels.shape, 4)
        frame = av.VideoFrame.from_numpy_buffer(channels, "bgra")
        if self._pixel_format != "yuv420p":
            return self._converter.reformat(frame, format=self._pixel_format)
        return self._converter.reformat(
            frame,
            format="yuv420p",
            dst_colorspace=Colorspace.ITU709,
            src_color_range=ColorRange.JPEG,
            dst_color_range=ColorRange.MPEG,
        )

    def write(self, pixels: Pixels) -> None:
        frame = self._converted(pixels)
        frame.pts = self._frames
        self._frames += 1
        frame.time_base = 1 / self._fps
        self._container.mux(self._video.encode(frame))

    def write_sound(self, samples: Floats) -> None:
        if self._audio is None or not len(samples):
            return
        frame = av.AudioFrame.from_ndarray(samples.astype(np.float32)[None], format="fltp", layout="mono")
        frame.sample_rate = RATE
        frame.time_base = Fraction(1, RATE)
        frame.pts = self._samples
        self._samples += len(samples)
        self._container.mux(self._audio.encode(frame))

    def close(self) -> None:
        with self._container:
            self._container.mux(self._video.encode(None))
            if self._audio:
                self._container.mux(self._audio.encode(None))
