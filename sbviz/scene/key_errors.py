"""What is wrong with a key or its value, in a scene author's words instead of msgspec's."""

import re
from dataclasses import dataclass, field
from typing import Any, get_args

from msgspec import inspect

from sbviz.errors import suggest
from sbviz.scene.format import Action, Overlay, Panel

_LONGEST_VALUE = 50  # letters to quote


@dataclass
class _Place:
    """Somewhere in a scene's data, and what belongs there."""

    expected: inspect.Type
    value: Any
    within: str = ""  # such as "step 2: action 1: "
    keys: list[str] = field(default_factory=list)

    def enter_key(self, name: str) -> None:
        table = _without_none(self.expected)
        if isinstance(table, inspect.StructType):
            self.expected = next(each.type for each in table.fields if each.name == name)
            self.value = self.value[name]
            self.keys.append(name)

    def enter_item(self, number: int) -> None:
        match _without_none(self.expected):
            case inspect.VarTupleType(item_type=item_type):
                self.expected = item_type
            case inspect.TupleType(item_types=item_types):
                self.expected = item_types[number]
            case _:
                return
        self.value = self.value[number]
        if isinstance(self.expected, inspect.StructType):
            singular = self.keys.pop().removesuffix("s")
            self.within += f"{singular} {number + 1}: "

    def dotted(self, *more: str) -> str:
        return ".".join([*self.keys, *more])


def explain(message: str, data: Any, kind: type) -> str:
    """Reword a message of msgspec's, which ends in a path such as `$.steps[1].chain`."""
    problem, has_path, path = message.rpartition(" - at `$")
    if not has_path:
        problem, path = message, ""
    place = _Place(inspect.type_info(kind), data)
    for name, number in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        if name:
            place.enter_key(name)
        else:
            place.enter_item(int(number))
    if isinstance(place.expected, inspect.StructType) and isinstance(place.value, dict):
        return place.within + _wrong_table(place, place.expected, problem)
    return place.within + _wrong_value(place)


def _wrong_table(place: _Place, table: inspect.StructType, problem: str) -> str:
    known = [each.name for each in table.fields]
    unknown = [key for key in place.value if key not in known]
    if not unknown:
        return f"{place.dotted() or 'text'}: {problem}."
    key = unknown[0]
    if table.cls is Action and key in ("seconds", "second", "at", "after"):
        hint = "An action is timed by its day. A run opens on day 200, so day = 213 comes after five seconds."
    else:
        hint = _nearest_key(key, place, table)
    return f"unknown key '{place.dotted(key)}'. {hint}"


def _wrong_value(place: _Place) -> str:
    if place.keys[-1:] == ["panels"] and place.value in get_args(Overlay):
        return f"{place.value} is no panel, but an overlay. Put it in view.overlays."
    if place.keys[-1:] == ["overlays"] and place.value in get_args(Panel):
        return f"{place.value} is no overlay, but a panel. Put it in view.panels."
    message = f"{place.dotted()} must be {_describe(place.expected)}, not {_quote(place.value)}."
    if isinstance(place.expected, inspect.LiteralType):
        hint = suggest(str(place.value), map(str, place.expected.values))
        if _is_guess(hint):
            return f"{message} {hint}"
    return message


def _is_guess(hint: str) -> bool:
    """Whether the hint names one choice, and does not list them all."""
    return hint.endswith("?")


def _nearest_key(word: str, place: _Place, table: inspect.StructType) -> str:
    """A hint at the key that was meant, among the table's own and those of the tables in it."""
    own = {each.name: place.dotted(each.name) for each in table.fields}
    full_names = dict(own)
    for outer in table.fields:
        if isinstance(outer.type, inspect.StructType):
            for inner in outer.type.fields:
                full_names.setdefault(inner.name, place.dotted(outer.name, inner.name))
    hint = suggest(word, full_names)
    if not _is_guess(hint):
        return suggest(word, own)
    return re.sub(r"'(\w+)'", lambda quoted: f"'{full_names[quoted[1]]}'", hint)


def _without_none(expected: inspect.Type) -> inspect.Type:
    return expected.types[0] if isinstance(expected, inspect.UnionType) else expected


def _describe(expected: inspect.Type) -> str:
    match _without_none(expected):
        case inspect.IntType() as number:
            return f"a whole number{_limits(number)}"
        case inspect.FloatType() as number:
            return f"a number{_limits(number)}"
        case inspect.BoolType():
            return "true or false"
        case inspect.StrType(pattern=str()):  # only a language has one
            return 'a language\'s code in quotes, such as "hu" or "pt-BR"'
        case inspect.StrType(max_length=longest):
            return f"text in quotes, of {longest} characters at most"
        case inspect.LiteralType(values=choices):
            return "one of " + ", ".join(map(str, choices))
        case inspect.TupleType(item_types=items):
            return f"a list of {len(items)} numbers"
        case inspect.VarTupleType(min_length=fewest) if fewest:
            return "a list of one or more names"
        case inspect.VarTupleType(max_length=most):
            return f"a list of {most} at most" if most else "a list"
    return "a table"


def _limits(number: inspect.IntType | inspect.FloatType) -> str:
    limits = ""
    if number.ge is not None:
        limits += f" from {number.ge:,}"
    if number.gt is not None:
        limits += f" above {number.gt:,}"
    if number.le is not None:
        limits += f" up to {number.le:,}"
    return limits


def _quote(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) < _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..."
