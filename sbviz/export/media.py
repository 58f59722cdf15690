"""A still or a movie in memory, which a notebook shows inline."""

import os
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sbviz.system import outputs


@dataclass(frozen=True)
class Media:
    """A PNG picture or an MP4 movie."""

    suffix: str
    data: bytes = field(repr=False)
    _film: Callable[[Path], object] | None = field(default=None, repr=False, compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """A movie can also be saved as a .gif or a .webm, for which it is filmed again."""
        path = Path(path)
        if self._film and self.suffix == ".mp4" and path.suffix.lower() in (".gif", ".webm"):
            self._film(path)
            return
        outputs.check_output(path, (self.suffix,))
        with outputs.replacing(path) as scratch:
            scratch.write_bytes(self.data)

    def _repr_png_(self) -> bytes | None:
        return self.data if self.suffix == ".png" else None

    def _repr_html_(self) -> str | None:
        if self.suffix != ".mp4":
            return None
        source = f"data:video/mp4;base64,{b64encode(self.data).decode()}"
        return f'<video controls loop muted style="max-width: 100%" src="{source}"></video>'
