"""Price files as people really have them. Whatever is ambiguous is an error that names the flag to use."""

from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.reader import read_prices

__all__ = ["PriceFormat", "read_prices"]
