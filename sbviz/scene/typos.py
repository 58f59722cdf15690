"""The typos that Word, Notepad and habit put into a scene file, and the fix for each."""

import re

# TOML's four kinds of string, and comments. One that is never closed runs to its end, which keeps the search quick.
TEXTS = re.compile(
    "|".join(
        (
            r'"""(?:[^\\"]|\\.|"(?!""))*+"{0,5}',
            r"'''(?:[^']|'(?!''))*+'{0,5}",
            r'"(?:[^\\"\n]|\\.)*+"?',
            r"'[^'\n]*+'?",
            r"#[^\n]*+",
        )
    ),
    re.DOTALL,
)

_KEEP_BACKSLASHES = "Write \\\\ for a backslash, or put the text in 'single quotes', which keep it as it is."
_CURLY_QUOTES = r"[“”„‟‘’‚«»]"
# Each is looked for outside the line's strings, in this order.
_FIXES = (
    (_CURLY_QUOTES, "Use straight quotes, \" or ', in place of the curly ones that Word makes."),
    (r"[\xa0\u2000-\u200b\u202f\u3000\ufeff]", "That is a non-breaking or invisible space, {code}. Type a plain one."),
    (r"[−–—‑](?=[\d.])", "That is the typographic minus sign {code}. Type the plain hyphen, -."),
    (r"\b(?:True|False|TRUE|FALSE)\b", "Write {lower}, in lower case."),
    (r"(?i)(?<==)\s*(?:yes|no|on|off)\s*$", "Write true or false."),
    (
        r"(?<=\d),\d{3}\b(?![^\[]*\])",
        "Write a number without thousands commas, and with a point for decimals: 1000, or 0.125.",
    ),
    (r"(?<=\d),\d", "Write a decimal point, not a comma."),
    (r"(?<![\w.])\.\d|\d\.(?!\w)", "A decimal point needs a digit on each side, as in 0.5."),
    (r"\d\s*/\s*\d", "Write a fraction as a decimal, as in 0.25."),
    (r"^\s*[\w.]+\s*:", "Write = between a key and its value."),
    (r"=\s*$", "The value is missing."),
    (
        r"[=\[,]\s*(?!(?:true|false|inf|nan)\b)[^\W\d](?![\w.]*\s*=)",
        'Put text in straight quotes, as in title = "My lecture".',
    ),
)
_WIDEST = 90  # letters to quote of a line
_CONTROL_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*(\\[tbfr][a-z]*|\\n(?:u|abla|eq?|ot)\b)")


def explain(text: str, error: Exception) -> str:
    """The parser's complaint, the line with a mark under the place, and the fix if the typo is a usual one."""
    complaint = re.sub(r" \(at [^()]*\)$", "", str(error))
    lines = text.split("\n")
    if place := re.search(r"\(at line (\d+), column (\d+)\)$", str(error)):
        number, column = int(place[1]), int(place[2]) - 1
    else:  # it is at the end
        number = len(text.rstrip().split("\n"))
        column = len(lines[number - 1])
    line = lines[number - 1]
    fix, column = _fix(line[:2000], complaint, column)
    start = max(0, column - _WIDEST // 2) if len(line) > _WIDEST else 0
    quoted = "".join(letter if letter.isprintable() else " " for letter in line[start : start + _WIDEST])
    pointer = " " * (column - start) + "^"
    return f"line {number} is not valid TOML: {complaint}.\n    {quoted}\n    {pointer}\n{fix}".rstrip()


def _blanked(text: re.Match[str]) -> str:
    """A string or a comment, as a filler of the same length."""
    filler = " " if text[0].startswith("#") else '"'
    return filler * len(text[0])


def _fix(line: str, complaint: str, column: int) -> tuple[str, int]:
    """The advice, and the column to point at."""
    if re.search(r"(?i)escape|hex value|scalar value", complaint):
        return _KEEP_BACKSLASHES, max(line.rfind("\\", 0, column), 0)
    if re.search(r"overwrite|twice|redefine", complaint):
        return "A key or table can stand only once. Is a line [[steps]], with double brackets, missing above?", column
    searched = TEXTS.sub(_blanked, line)
    if re.search(r"Illegal character|Unterminated|Expected \"'\"", complaint):
        searched = line  # a string that never ends has swallowed the typo
        without_apostrophes = re.sub(r"(?<=\w)’(?=\w)", "", line)
        if not re.search(_CURLY_QUOTES, without_apostrophes):
            return 'Close the text with the quote that opened it, on the same line. For several lines, use """.', column
    is_in_list = "Unclosed array" in complaint
    for pattern, fix in _FIXES:
        found = re.search(pattern, searched)
        if not found:
            continue
        typo = found[0]
        if is_in_list and re.match(r",\d", typo):
            continue  # that comma parts two items
        place = column if typo[0] in "=[ " else found.start()
        return fix.format(code=f"U+{ord(typo[0]):04X}", lower=typo.lower()), place
    if is_in_list:
        return "Put commas between the items of a list, and close it with ].", column
    return "", column


def warning_of(text: str) -> str | None:
    """A warning if a backslash, as in a formula or a Windows path, became a control character by accident."""
    if "\\" not in text:
        return None
    for string in TEXTS.finditer(text):
        escape = _CONTROL_ESCAPE.search(string[0])
        if escape and string[0].startswith('"'):
            line = text.count("\n", 0, string.start() + escape.start(1)) + 1
            return f"on line {line}, the backslash in {escape[1]} became a control character. {_KEEP_BACKSLASHES}"
    return None
