"""Simple TeX between dollar signs: symbols, accents, scripts, roots and fractions, all on one line.

The picture draws a formula's `Span`s, and pages and subtitles get `as_unicode`. What is not understood stays as typed.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

# Pandoc's rule, which spares "$5 and $10". Ours also spares "US$/HK$", "\$" and "$$".
_FORMULA = re.compile(r"(?<![A-Za-z0-9\\$])\$(?!\s)([^$\n]{1,200})(?<![\s\\])\$(?![\d$])")
_PROSE = re.compile(r"[^\\^_=]*[\w)] +[^\W\d]{2}[^\\^_=]*")  # words and no sign of TeX, as in "from $5 to 10$"
_TOKEN = re.compile(r"\\(?:text|mathrm|operatorname) *\{[^{}\\]*\}|\\[A-Za-z]+|\\.|\S")

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi"
_SYMBOLS = dict(zip(f"{_GREEK} chi psi omega".split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_SYMBOLS |= {name.title(): letter.upper() for name, letter in _SYMBOLS.items()}
_SYMBOLS |= {
    "varepsilon": "ε", "varphi": "φ", "vartheta": "ϑ", "ell": "ℓ", "hbar": "ℏ", "infty": "∞", "partial": "∂",
    "nabla": "∇", "sum": "∑", "prod": "∏", "int": "∫", "langle": "⟨", "rangle": "⟩", "dots": "…", "ldots": "…",
    "cdots": "⋯", "prime": "′", "circ": "∘", "times": "×", "cdot": "·", "pm": "±", "mp": "∓", "div": "÷",
    "approx": "≈", "sim": "∼", "simeq": "≃", "propto": "∝", "equiv": "≡", "ne": "≠", "neq": "≠", "le": "≤", "leq": "≤",
    "ge": "≥", "geq": "≥", "ll": "≪", "gg": "≫", "in": "∈", "to": "→", "rightarrow": "→", "leftarrow": "←",
    "Rightarrow": "⇒", "%": "%", "{": "{", "}": "}", ",": " ", ";": " ", " ": " ", "quad": "  ", "!": "",
    "left": "", "right": "",
}  # fmt: skip
_TYPED = {"-": "−", "*": "∗", "'": "′", "~": " "}
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303", "vec": "\u20d7"}
_FUNCTIONS = ("sin", "cos", "tan", "tanh", "exp", "log", "ln", "min", "max", "lim")
_RELATIONS = frozenset("=<>≈∼≃∝≡≠≤≥≪≫∈→←⇒")
_OPERATORS = frozenset("+−×·±∓÷∗")
_OPENERS = frozenset("([{⟨ ")
_RAISED = "0123456789+−=()abcdefghijklmnoprstuvwxyzβγδ∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵝᵞᵟ°"
_LOWERED = "0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
_IN_UNICODE = {"^": dict(zip(*_RAISED, strict=True)), "_": dict(zip(*_LOWERED, strict=True))}
_SUMLESS = re.compile(r"[^+−±∓/]*")
_ONE_FACTOR = re.compile(r"[\d.]+|[d∂Δ]?\w[\u0300-\u036f]?|⟨[^⟩]*⟩|\([^)]*\)")


class Span(NamedTuple):
    letters: str
    italic: bool = False
    scripts: str = ""  # "^" is a superscript, "_" a subscript, and "^_" a subscript within a superscript


def _letter(letters: str, scripts: str) -> Span:
    """Variables lean, apart from Greek capitals."""
    is_variable = letters.isalpha() and (letters.isascii() or letters.islower())
    return Span(letters, is_variable, scripts)


def _bracketed(spans: list[Span], scripts: str, unless: re.Pattern[str]) -> list[Span]:
    if unless.fullmatch("".join(span.letters for span in spans if span.scripts == scripts)):
        return spans
    return [Span("(", False, scripts), *spans, Span(")", False, scripts)]


def _kept_apart(spans: list[Span], following: str, scripts: str) -> list[Span]:
    """A fraction or a root gets brackets before a factor, or else half of x would read 1/2x."""
    is_sign = _SYMBOLS.get(following[1:]) in _RELATIONS | _OPERATORS
    is_factor = re.match(r"[\w(^]|\\(?!right|rangle)[A-Za-z]", following) and not is_sign
    return _bracketed(spans, scripts, _ONE_FACTOR) if is_factor else spans


def _command(token: str, tokens: list[str], scripts: str) -> list[Span]:
    name, brace, words = token[1:].partition("{")
    if name and brace:
        return [Span(words.removesuffix("}"), False, scripts)]
    if name in _FUNCTIONS:
        return [Span(name, False, scripts)]
    if name in _ACCENTS:
        (base,) = _term(tokens, scripts)
        return [base._replace(letters=unicodedata.normalize("NFC", base.letters + _ACCENTS[name]))]
    if name == "sqrt" and tokens[-1] != "[":
        root = [Span("√", False, scripts), *_bracketed(_term(tokens, scripts), scripts, _ONE_FACTOR)]
        return _kept_apart(root, tokens[-1], scripts)
    if name == "frac":
        above = _bracketed(_term(tokens, scripts), scripts, _SUMLESS)
        below = _bracketed(_term(tokens, scripts), scripts, _ONE_FACTOR)
        return _kept_apart([*above, Span("/", False, scripts), *below], tokens[-1], scripts)
    return [_letter(_SYMBOLS[token[1:]], scripts)]


def _term(tokens: list[str], scripts: str) -> list[Span]:
    """Take one letter, command or group from the end of `tokens`, which are in reverse."""
    token = tokens.pop()
    if token == "{":
        return _group(tokens, scripts)
    if token in "}^_\\":
        raise ValueError(token)
    if token.startswith("\\"):
        return _command(token, tokens, scripts)
    return [_letter(_TYPED.get(token, token), scripts)]


def _group(tokens: list[str], scripts: str) -> list[Span]:
    """Take all up to the closing brace."""
    spans = []
    while tokens[-1] != "}":
        inner = scripts + tokens.pop() if tokens[-1] in "^_" else scripts
        spans += _term(tokens, inner)
    tokens.pop()
    return [span for span in spans if span.letters]


def _spaced(spans: list[Span]) -> Iterator[Span]:
    """Add spaces as TeX does: around relations and operators, and after commas and functions, but not in scripts."""
    before = " "
    wants_space = False
    for span in spans:
        if not span.scripts:
            follows_value = before not in _RELATIONS | _OPERATORS | _OPENERS | {","}
            is_binary = span.letters in _RELATIONS or (span.letters in _OPERATORS and follows_value)
            is_word = span.letters in _FUNCTIONS and before not in "/|√"
            is_argument = before in (*_FUNCTIONS, "∑", "∏", "∫") and span.letters not in _OPENERS
            is_listed = before == "," and not span.letters.isdigit()
            is_apart = wants_space or is_binary or is_argument or is_listed or (is_word and follows_value)
            if is_apart and not (before.endswith(" ") or span.letters.startswith(" ")):
                yield Span(" ")
            before = span.letters
            wants_space = is_binary
        yield span


@lru_cache(maxsize=256)
def _parsed(source: str) -> tuple[Span, ...]:
    """Nothing, unless it is mathematics that we understand."""
    if _PROSE.fullmatch(source):
        return ()
    tokens = ["}", *reversed(_TOKEN.findall(source))]
    try:
        spans = _group(tokens, "")
    except (LookupError, ValueError, RecursionError):
        return ()
    return () if tokens else tuple(_spaced(spans))


def parts_of(text: str) -> Iterator[tuple[str, tuple[Span, ...]]]:
    """Prose and formulas in turn, each as typed and with its spans. Prose has none."""
    start = 0
    for match in _FORMULA.finditer(text):
        if spans := _parsed(match[1]):
            yield text[start : match.start()], ()
            yield match[0], spans
            start = match.end()
    yield text[start:], ()


def units_of(text: str) -> list[str]:
    """What a line's end may not split: each formula, and each other character."""
    return [unit for typed, spans in parts_of(text) for unit in ([typed] if spans else typed)]


def _flattened(spans: tuple[Span, ...], depth: int = 0) -> str:
    """A script that Unicode lacks the letters for is written as x_c or x^(−α)."""
    text = ""
    for script, run in groupby(spans, lambda span: span.scripts[depth : depth + 1]):
        if not script:
            text += "".join(span.letters for span in run)
            continue
        inner = _flattened(tuple(run), depth + 1)
        if set(inner) <= _IN_UNICODE[script].keys():
            text += "".join(map(_IN_UNICODE[script].__getitem__, inner))
        else:
            text += script + (inner if len(inner) == 1 else f"({inner})")
    return text


def as_unicode(text: str, around: str = "{}") -> str:
    """The text with each formula in plain letters, such as σ², and put into the format `around`."""
    return "".join(around.format(_flattened(spans)) if spans else typed for typed, spans in parts_of(text))
