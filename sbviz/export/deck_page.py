"""The web page of a deck. It is a handout, which a script turns into slides on a screen."""

from html import escape
from pathlib import Path
from string import Template

from sbviz.export.transcript import Passage
from sbviz.paint.mathematics import as_unicode
from sbviz.paint.theme import Theme, css
from sbviz.playback.lecture import Slide
from sbviz.scene.format import Scene
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame

_MARKS = {"+ ": ("✓", "accent"), "- ": ("✗", "muted"), "− ": ("✗", "muted")}  # as on the board, with their colours


def page(scene: Scene, theme: Theme, sections: list[str], *, has_sound: bool) -> str:
    template = Template(Path(__file__).with_name("deck.html").read_text(encoding="utf-8"))
    colours = {name: css(getattr(theme, name)) for name in ("background", "text", "accent", "raised", "muted")}
    words = ("language", "deck_back", "deck_next", "deck_pause", "deck_full_screen")
    return template.substitute(
        colours | {name: escape(getattr(scene.words, name)) for name in words},
        title=escape(as_unicode(scene.title)),
        sections="\n".join(sections),
        has_sound="true" if has_sound else "false",
    )


def section(slide: Slide, frame: Frame, captions: list[Passage], link: str) -> str:
    """The HTML of a slide, from its last frame. `link` leads to its files, without their endings.

    A movie has its captions in it, for slide programs. The page hides that band, and shows real text instead.
    """
    width, height = frame.canvas.size
    shape = width / (height - frame.body.top)
    heading = escape(with_number(frame.words.deck_step, slide.label))
    text = "".join(f'<span data-from="{float(each.start):.3f}">{escape(each.text)}</span>' for each in captions)
    label = escape(_description(frame))
    kinds = {
        "question": frame.view.asking,
        "answer": slide.is_answer,
        "only-words": list(frame.places) == ["points"],
    }
    classes = " ".join(kind for kind, applies in kinds.items() if applies)
    handout = "" if slide.awaits_click else f'<img class="handout" src="{link}-handout.jpg" alt="{label}">'
    return (
        f'<section data-step="{slide.number + 1}" class="{classes}" style="--shape: {shape:.4f}">'
        f'<h2 dir="auto">{heading}</h2><p dir="auto">{text or escape(as_unicode(frame.title))}</p>'
        '<div class="room"><div class="picture">'
        f'<video src="{link}.mp4" aria-label="{label}" preload="none" muted playsinline></video>'
        f'<img src="{link}.jpg" alt="{label}" loading="lazy">'
        f"</div></div>{handout}{_points(frame)}</section>"
    )


def _description(frame: Frame) -> str:
    """The picture in words, for a screen reader: each panel by its `alt_` word, or else by its heading."""
    words = frame.words
    names = [panel.name.replace("-", "_") for panel in frame.placed]
    parts = [getattr(words, f"alt_{name}", None) or getattr(words, name, "") for name in names]
    return ". ".join(frame.spelled(part) for part in dict.fromkeys(parts) if part) or frame.title


def _points(frame: Frame) -> str:
    if "points" not in frame.wanted or not frame.view.points:
        return ""
    items = "".join(f'<li dir="auto">{_marked(frame.spelled(point))}</li>' for point in frame.view.points)
    return f'<ul role="list">{items}</ul>'  # without the role, Safari forgets a list that has no bullets


def _marked(point: str) -> str:
    for prefix, (mark, colour) in _MARKS.items():
        if point.startswith(prefix):
            return f'<b class="{colour}">{mark}</b> {escape(as_unicode(point.removeprefix(prefix)))}'
    return escape(as_unicode(point))
