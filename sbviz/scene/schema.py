"""Turning plain data into checked tables, with errors in a scene author's words."""

import re
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from sbviz.errors import InputError, suggest
from sbviz.physics.parameters import Table
from sbviz.scene.format import Patch

T = TypeVar("T", bound=Table)


def convert(data: Patch, kind: type[T]) -> T:
    try:
        return msgspec.convert(data, kind)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(_explain(str(error), data, kind)) from None


def patched(table: T, patch: Patch) -> T:
    """`table` with some keys replaced, at any depth."""
    return convert(merged(msgspec.to_builtins(table), patch), type(table)) if patch else table


def merged(base: Patch, patch: Patch) -> Patch:
    return base | {
        key: merged(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in patch.items()
    }


def difference(new: Table, old: Table | None = None) -> Patch:
    """The keys in which `new` departs from `old`, or else all of its keys."""
    return {key: value for key, value in msgspec.structs.asdict(new).items() if value != getattr(old, key, None)}


def nested(key: str, value: Any) -> Patch:
    """The patch that sets one dotted key."""
    table, _, rest = key.partition(".")
    return {table: nested(rest, value) if rest else value}


def _explain(message: str, data: Any, kind: type[Table]) -> str:
    problem, _, where = message.rpartition(" - at `$") if " - at `$" in message else (message, "", "")
    info: inspect.Type = inspect.type_info(kind)
    prefix, keys = "", []
    for name, number in re.findall(r"\.(\w+)|\[(\d+)\]", where):
        info = _without_none(info)
        if name and isinstance(info, inspect.StructType):
            info, data = next(field.type for field in info.fields if field.name == name), data[name]
            keys.append(name)
        elif isinstance(info, inspect.VarTupleType | inspect.TupleType):
            info = info.item_type if isinstance(info, inspect.VarTupleType) else info.item_types[int(number)]
            data = data[int(number)]
            if isinstance(info, inspect.StructType):
                prefix += f"{keys.pop().removesuffix('s')} {int(number) + 1}: "
    if isinstance(info, inspect.StructType) and isinstance(data, dict):
        known = [field.name for field in info.fields]
        unknown = next((key for key in data if key not in known), None)
        if unknown is None:
            return f"{prefix}{'.'.join(keys) or 'text'}: {problem}."
        return f"{prefix}unknown key '{'.'.join([*keys, unknown])}'. {_nearest_key(unknown, keys, info)}"
    message = f"{prefix}{'.'.join(keys)} must be {_describe(info)}, not {_show(data)}."
    if isinstance(info, inspect.LiteralType) and (hint := suggest(str(data), map(str, info.values)))[-1] == "?":
        return f"{message} {hint}"
    return message


def _nearest_key(word: str, path: list[str], info: inspect.StructType) -> str:
    own = {field.name: ".".join([*path, field.name]) for field in info.fields}
    deeper = {
        inner.name: f"{own[field.name]}.{inner.name}"
        for field in reversed(info.fields)
        if isinstance(field.type, inspect.StructType)
        for inner in field.type.fields
    }
    names = deeper | own
    hint = suggest(word, names)
    return re.sub(r"'(\w+)'", lambda name: f"'{names[name[1]]}'", hint) if "?" in hint else suggest(word, own)


def _without_none(info: inspect.Type) -> inspect.Type:
    return info.types[0] if isinstance(info, inspect.UnionType) else info


def _describe(info: inspect.Type) -> str:
    match _without_none(info):
        case inspect.IntType() | inspect.FloatType() as number:
            kind = "a whole number" if isinstance(number, inspect.IntType) else "a number"
            low = number.gt if number.ge is None else number.ge
            if low is None:
                return kind
            start = f"{kind} {'above' if number.ge is None else 'from'} {low:,}"
            return start if number.le is None else f"{start} up to {number.le:,}"
        case inspect.BoolType():
            return "true or false"
        case inspect.StrType() as text:
            return f"text in quotes, of {text.max_length} characters at most"
        case inspect.LiteralType() as choice:
            return "one of " + ", ".join(map(str, choice.values))
        case inspect.TupleType() as pair:
            return f"a list of {len(pair.item_types)} numbers"
        case inspect.VarTupleType() as items:
            longest = f" of {items.max_length} at most" if items.max_length else ""
            return "a list of one or more names" if items.min_length else f"a list{longest}"
    return "a table"


def _show(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) < 50 else text[:47] + "..."
