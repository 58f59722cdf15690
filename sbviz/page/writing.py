"""Putting the page together: its text, its style, its contents and its script, in one file."""

import json
import re
from html import escape
from pathlib import Path
from string import Template

from msgspec.structs import asdict

from sbviz.page.contents import colours_of, contents_of
from sbviz.page.limits import check_runnable
from sbviz.page.still import still_of
from sbviz.paint.mathematics import as_unicode
from sbviz.paint.theme import THEMES, Theme
from sbviz.playback.moment.subject import MARKET, words_for
from sbviz.scene.format import Scene
from sbviz.scene.words import Words, with_market
from sbviz.system import outputs

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
# These are a third of the sources' size, and a browser needs none of them.
_BLOCK_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_LINE_COMMENT = re.compile(r"^ *//.*|(?<=[;,]) //.*", re.MULTILINE)
_SPACE_BEFORE_LINE = re.compile(r"^\s+", re.MULTILINE)
_WORD_IN_SCRIPT = re.compile(r"\bWORDS\.(\w+)")
_RIGHT_TO_LEFT_SCRIPTS = {"adlm", "arab", "hebr", "nkoo", "rohg", "syrc", "thaa"}
_RIGHT_TO_LEFT_LANGUAGES = {
    "apc", "ar", "arb", "ary", "arz", "azb", "bal", "ckb", "dv", "fa", "he", "iw", "ks", "nqo", "pnb", "prs", "ps",
    "sd", "syr", "ug", "ur", "yi",
}  # fmt: skip


def write_page(scene: Scene, path: Path) -> None:
    outputs.check_output(path, (".html", ".htm"))
    text = page_text(scene)
    with outputs.replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def page_text(scene: Scene) -> str:
    check_runnable(scene)
    script = "\n".join(_modules("app.js", {}).values())
    words = _words(scene.words)
    contents = contents_of(scene) | {"words": {name: words[name] for name in _WORD_IN_SCRIPT.findall(script)}}
    caption = with_market(scene.view.caption, scene.words, None) or scene.words.page_moral
    texts = words | {"title": scene.title, "caption": caption, "direction": direction_of(scene.words.language)}
    return Template(_read("page.html")).substitute(
        {name: escape(as_unicode(text)) for name, text in texts.items()},
        colours=_colour_rules(),
        still=still_of(contents),
        style=_read("page.css"),
        # With no "<" in it, no text can end its element.
        contents=json.dumps(contents, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c"),
        script=script,
    )


def direction_of(language: str) -> str:
    """A script in the code, as in "az-Arab", decides. Otherwise the language does."""
    name, *subtags = language.lower().split("-")
    if subtags and len(subtags[0]) == 4 and subtags[0].isalpha():
        return "rtl" if subtags[0] in _RIGHT_TO_LEFT_SCRIPTS else "ltr"
    return "rtl" if name in _RIGHT_TO_LEFT_LANGUAGES else "ltr"


def _words(given: Words) -> dict[str, str]:
    """The page's words. One that an older translation lacks is left out, and not shown in English."""
    words = asdict(words_for(MARKET, given))
    english = Words()
    if given.page_mean == english.page_mean and given.belt != english.belt:
        words["page_mean"] = "≈ {}"
    return words


def _read(name: str) -> str:
    text = (_FOLDER / name).read_text(encoding="utf-8")
    for needless in (_BLOCK_COMMENT, _LINE_COMMENT, _SPACE_BEFORE_LINE):
        text = needless.sub("", text)
    return text


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """Add a module after those that it imports. They all share one scope, since a page from a file can load none."""
    if name not in found:
        source = _read(f"script/{name}")
        for imported in _IMPORT.findall(source):
            _modules(imported, found)
        for pattern in (_IMPORT, _EXPORT):
            source = pattern.sub("", source)
        found[name] = source
    return found


def _colour_rules() -> str:
    dark = _variables(THEMES["dark"])
    light = _variables(THEMES["light"])
    return f":root {{ {dark} }}\n@media (prefers-color-scheme: light) {{ :root {{ {light} }} }}"


def _variables(theme: Theme) -> str:
    return " ".join(f"--{name}: {colour};" for name, colour in colours_of(theme).items())
