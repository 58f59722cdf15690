"""All that is measured of one series, in a form that can be stored without the series."""

from dataclasses import dataclass
from typing import Any, Self

import msgspec
import numpy as np

from sbviz.market.curves import Curves, measure_curves
from sbviz.market.facts import Facts, stylized_facts
from sbviz.market.series import Series


@dataclass(frozen=True)
class Summary:
    name: str
    facts: Facts
    curves: Curves | None
    series: Series | None = None  # which is never stored

    @property
    def notes(self) -> tuple[str, ...]:
        return self.series.notes if self.series else ()

    @classmethod
    def of(cls, series: Series) -> Self:
        return cls(series.name, stylized_facts(series), measure_curves(series.closes), series)

    @classmethod
    def from_json(cls, data: bytes) -> Self:
        return msgspec.json.decode(data, type=cls, dec_hook=lambda _, values: np.array(values))

    def to_json(self) -> bytes:
        def rounded(values: Any) -> list[float]:
            return [float(f"{value:.5g}") for value in values]

        stored = {"name": self.name, "facts": self.facts, "curves": self.curves}
        return msgspec.json.encode(stored, enc_hook=rounded) + b"\n"
