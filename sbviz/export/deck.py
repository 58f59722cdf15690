"""A lecture as a web page with a folder of movies beside it, for a computer that has nothing installed."""

import re
import tempfile
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, islice
from pathlib import Path
from urllib.parse import quote

from sbviz.errors import InputError, RunError, reason
from sbviz.export import deck_page
from sbviz.export.film import add_frame, chosen_slides, frames_in, play
from sbviz.export.movie import Movie
from sbviz.export.request import Film, checked
from sbviz.export.transcript import Transcript
from sbviz.numeric.arrays import Bytes
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.lecture import Slide
from sbviz.playback.player import Player
from sbviz.scene.format import Scene
from sbviz.system import outputs
from sbviz.system.progress import Progress
from sbviz.view.frame import draw_frame
from sbviz.view.sound import Sound


def record_deck(scene: Scene, path: Path, film: Film, progress: Progress) -> None:
    """Write the page and its folder. An earlier deck's movies are replaced only once all the new ones are whole."""
    folder = path.with_suffix("")
    outputs.check_output(path)
    if folder.exists() and not folder.is_dir():
        raise InputError(
            f"Cannot write {path}: its movies need a folder {folder}, and that is a file. Choose another name."
        )
    if not scene.steps or film.crash:
        raise InputError("Only a lecture's steps make a page. Try: sbviz record lecture -o talk.html")
    film = replace(film, fps=film.fps or 30)  # an old lecture-hall computer has to play these
    try:
        with tempfile.TemporaryDirectory(prefix=".sbviz-", dir=path.parent) as scratch:
            sections = _film_slides(scene, film, Path(scratch), quote(folder.name), progress)
            folder.mkdir(exist_ok=True)
            for made in sorted(Path(scratch).iterdir()):
                outputs.spare_inputs(folder / made.name)
                outputs.move_into_place(made, folder / made.name)
    except OSError as error:
        raise RunError(f"Could not write {folder}: {reason(error)}. {outputs.write_remedy(error, folder)}") from None
    earlier = _linked_names(path)
    text = deck_page.page(scene, film.theme_for(scene.look), sections, has_sound=film.sound)
    with outputs.replacing(path) as page:
        page.write_text(text, encoding="utf-8", errors="replace")
    for name in earlier - _linked_names(path):  # or a slide program would get steps of two lectures
        with suppress(OSError):
            (folder / name).unlink()


def _linked_names(page: Path) -> set[str]:
    """The movies and pictures that a deck's page shows."""
    with suppress(OSError):
        if page.is_file():
            return set(re.findall(r'/(step-[\w-]+\.(?:mp4|jpg))"', page.read_text("utf-8", "replace")))
    return set()


def _name(slide: Slide) -> str:
    """The stem of a slide's files, which sort in the order of the lecture."""
    name = f"step-{slide.number + 1:02}"
    if slide.awaits_click:
        return f"{name}-a-question"
    if slide.is_answer:
        return f"{name}-b-answer"
    return name


def _film_slides(scene: Scene, film: Film, folder: Path, link: str, progress: Progress) -> list[str]:
    """Write each slide's files, and return its HTML. `film.seconds` limits each movie.

    One run goes through all the movies, so that an answer goes on where its question stopped.
    """
    size, fps = checked(scene, film, ".mp4")
    slides = chosen_slides(scene, film)
    lengths = [frames_in(min(slide.seconds, film.seconds or slide.seconds), fps) for slide in slides]
    *starts, total = accumulate(lengths, initial=0)
    players = play(scene, fps, total, slides, starts)
    sections = []
    for slide, start, length in zip(slides, starts, lengths, strict=True):
        name = _name(slide)
        movie = Movie(folder / f"{name}.mp4", size, fps, film.theme_for(scene.look), has_sound=film.sound)
        sound = Sound()
        transcript = Transcript(fps)
        try:
            for player in islice(players, length):
                frame = add_frame(movie, player, film, sound)
                assert frame  # `play` yields no player without something to show
                transcript.note(slide.number, frame.spelled(frame.view.caption))
                if movie.frames == length:
                    _save_jpeg(frame.canvas.rgb(), folder / f"{name}.jpg")
                    sections.append(deck_page.section(slide, frame, transcript.captions, f"{link}/{name}"))
                    if not slide.awaits_click:  # a question shares its answer's
                        _save_jpeg(_for_print(player, size, film), folder / f"{name}-handout.jpg")
                progress(start + movie.frames, total)
        except BaseException:
            movie.abandon()
            raise
        movie.finish()
    return sections


def _for_print(player: Player, size: tuple[int, int], film: Film) -> Bytes:
    """The handout's picture: in the light theme, which spares the ink, and without the caption."""
    canvas = Canvas(size, THEMES["light"], film.text_size_for(player.look))
    frame = draw_frame(canvas, player, film.market)
    top = round(frame.body.top) if frame else 0
    return canvas.rgb()[top:]


def _save_jpeg(rgb: Bytes, path: Path) -> None:
    from PIL import Image

    Image.fromarray(rgb).save(path, quality=88)
