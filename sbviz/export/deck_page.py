"""The web page of a deck. It is a handout, which a script turns into slides on a screen."""

import re
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from sbviz.export.transcript import Passage, plain
from sbviz.paint.alphabets import trouble_with
from sbviz.paint.mathematics import as_unicode
from sbviz.paint.theme import Theme, css
from sbviz.playback.lecture import Slide
from sbviz.scene.format import Scene
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame

ENDINGS = ".mp4", ".jpg", "-handout.jpg"  # of a slide's movie, its still and its picture for print

_MARKS = {"+ ": ("✓", "accent"), "- ": ("✗", "muted"), "− ": ("✗", "muted")}  # as on the board, with their colours


def stem(slide: Slide) -> str:
    """The start of the names of a slide's files, which sort in the order of the lecture."""
    part = "-a-question" if slide.awaits_click else "-b-answer" if slide.is_answer else ""
    return f"step-{slide.number + 1:02}{part}"


def linked_names(html: str) -> set[str]:
    """The movies and pictures that a page shows."""
    return set(re.findall(r'/(step-[\w-]+\.(?:mp4|jpg))"', html))


def sections_in(html: str) -> list[str]:
    return re.findall(r'<section data-step="\d+".*?</section>', html, re.DOTALL)


def step_of(section: str) -> int:
    return int(section.split('"')[1])


def fits(section: str, scene: Scene) -> bool:
    """Whether a section of an earlier page was made for a lecture with as many steps."""
    return f' data-of="{len(scene.steps)}" ' in section


def page(scene: Scene, theme: Theme, sections: list[str], folder: str) -> str:
    template = Template(Path(__file__).with_name("deck.html").read_text(encoding="utf-8"))
    colours = {name: css(getattr(theme, name)) for name in ("background", "text", "accent", "raised", "muted")}
    words = ("language", "deck_back", "deck_next", "deck_pause", "deck_zoom", "deck_full_screen")
    return template.substitute(
        colours | {name: escape(getattr(scene.words, name)) for name in words},
        title=escape(as_unicode(scene.title)),
        hint=escape(with_number(scene.words.deck_folder, folder)),
        sections="\n".join(sorted(sections, key=step_of)),
    )


def section(
    slide: Slide, still: Frame, captions: list[Passage], missed: list[str], folder: str, *, is_bare: bool
) -> str:
    """The HTML of a slide. `missed` are the captions that came too late for its movie. A bare movie shows none."""
    step = slide.number + 1
    width, height = still.canvas.size
    movie, picture, handout = (f"{quote(folder, errors='replace')}/{stem(slide)}{ending}" for ending in ENDINGS)
    timed = [(each.text, f"{float(each.start):.3f}") for each in captions] + [(text, "Infinity") for text in missed]
    spans = " ".join(_caption(text, start, still, is_bare) for text, start in timed or [(plain(still.title), "0")])
    label = escape(_description(still))
    kinds = {
        "question": still.view.asking,
        "answer": slide.is_answer,
        "only-words": list(still.places) == ["points"],
    }
    classes = " ".join(kind for kind, applies in kinds.items() if applies)
    address = f"{step}-answer" if slide.is_answer else step
    link = "" if slide.waits_to_move else f'<a href="{movie}">{escape(still.words.page_play)}</a>'  # without scripts
    return (
        f'<section data-step="{step}" data-of="{len(slide.scene.steps)}" id="{address}" class="{classes}">'
        f'<h2 dir="auto">{escape(with_number(still.words.deck_step, slide.label))}</h2><p>{spans}</p>'
        f'<div class="room" hidden><div class="picture" style="aspect-ratio: {width} / {height}">'
        f'<video src="{movie}" aria-label="{label}" preload="none" muted playsinline></video>'
        f'<img src="{picture}" alt="{label}" loading="lazy" draggable="false"></div></div>'
        f'<img class="handout" src="{handout}" alt="{label}" width="100%">{link}{_points(still)}</section>'
    )


def _caption(text: str, start: str, still: Frame, is_bare: bool) -> str:
    """The caption's HTML. Its class tells the page whether the picture already shows it."""
    is_in_still = text == plain(still.spelled(still.view.caption).strip() or still.title)
    kind = "text-only" if is_bare or trouble_with(text) else "in-still" if is_in_still else ""
    return f'<span dir="auto" class="{kind}" data-from="{start}">{escape(text)}</span>'


def _description(frame: Frame) -> str:
    """The picture in words, for a screen reader: each panel by its `alt_` word, or else by its heading."""
    words = frame.words
    names = [panel.name.replace("-", "_") for panel in frame.placed]
    parts = [getattr(words, f"alt_{name}", None) or getattr(words, name, "") for name in names]
    return ". ".join(frame.spelled(part) for part in dict.fromkeys(parts) if part) or frame.title


def _points(frame: Frame) -> str:
    points = list(frame.view.points) if "points" in frame.wanted else []
    if "game" in frame.wanted or "real-game" in frame.wanted:
        points.append(frame.words.deck_no_trading)
    items = "".join(f'<li dir="auto">{_marked(frame.spelled(point))}</li>' for point in points)
    return items and f'<ul role="list">{items}</ul>'  # without the role, Safari forgets a list that has no bullets


def _marked(point: str) -> str:
    for prefix, (mark, colour) in _MARKS.items():
        if point.startswith(prefix):
            return f'<b class="{colour}">{mark}</b> {escape(as_unicode(point.removeprefix(prefix)))}'
    return escape(as_unicode(point))
