"""Turning plain data into checked tables, and patching those."""

from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from sbviz.errors import InputError
from sbviz.physics.parameters import Table
from sbviz.scene.format import Patch
from sbviz.scene.key_errors import explain

T = TypeVar("T", bound=Table)


def convert(data: Patch, kind: type[T]) -> T:
    try:
        return msgspec.convert(data, kind)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(explain(str(error), data, kind)) from None


def plain(value: Any) -> Any:
    """`value` with numpy's numbers and arrays turned into Python's numbers and lists, at any depth."""
    if hasattr(value, "tolist") and hasattr(value, "size"):
        is_one_number = value.size == 1 and not isinstance(value.item(), str)  # which counts as that number
        return value.item() if is_one_number else value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value


def patched(table: T, patch: Patch) -> T:
    """`table` with some keys replaced, at any depth."""
    if not patch:
        return table
    return convert(merged(msgspec.to_builtins(table), patch), type(table))


def merged(base: Patch, patch: Patch) -> Patch:
    result = dict(base)
    for key, value in patch.items():
        are_tables = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if are_tables else value
    return result


def difference(new: Table, old: Table | None = None) -> Patch:
    """The keys in which `new` departs from `old`, or else all of its keys."""
    return {key: value for key, value in msgspec.structs.asdict(new).items() if value != getattr(old, key, None)}


def nested(key: str, value: Any) -> Patch:
    """The patch that sets one dotted key."""
    table, _, rest = key.partition(".")
    return {table: nested(rest, value) if rest else value}
