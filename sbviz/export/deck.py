"""A lecture as a web page with a folder of movies beside it, for a computer that has nothing installed."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, islice
from pathlib import Path

from msgspec import structs

from sbviz.errors import InputError, RunError, reason
from sbviz.export import deck_page
from sbviz.export.film import add_frame, chosen_slides, draw_still, frames_in, play
from sbviz.export.movie import Movie
from sbviz.export.request import MAX_SECONDS, Film, checked
from sbviz.export.transcript import Transcript, plain
from sbviz.numeric.arrays import Bytes
from sbviz.paint.canvas import Rect
from sbviz.playback.lecture import Slide
from sbviz.scene.format import Scene
from sbviz.system import interrupts, outputs
from sbviz.system.photos import read_photo
from sbviz.system.progress import Progress
from sbviz.view.panel import Frame
from sbviz.view.sound import Sound

_FPS = 30  # an old lecture-hall computer has to play these movies

log = logging.getLogger(__name__)


def record_deck(scene: Scene, path: Path, film: Film, progress: Progress) -> None:
    """Write the page and its folder, or else change nothing. With `film.step`, an earlier deck's other steps stay."""
    if not scene.steps or film.crash:
        raise InputError("Only a lecture's steps make a page. Try: sbviz record lecture -o talk.html")
    film = replace(film, fps=_FPS if film.fps is None else film.fps)
    size, fps = checked(scene, film, ".html")
    scene = _without_trading(scene)
    slides = chosen_slides(scene, film)
    _check_pictures(slides)
    outputs.check_output(path)
    folder = path.with_suffix("")
    earlier = path.read_text("utf-8", "replace") if path.is_file() else ""
    kept = _other_steps(earlier, path, scene, film.step) if film.step else []
    outdated = deck_page.linked_names(earlier) - deck_page.linked_names("".join(kept))
    names = outdated | {deck_page.stem(slide) + ending for slide in slides for ending in deck_page.ENDINGS}
    _check_folder(folder, names)
    try:
        with tempfile.TemporaryDirectory(prefix=".sbviz-", dir=folder if folder.is_dir() else path.parent) as scratch:
            sections = list(_film_slides(slides, film, size, fps, Path(scratch), folder.name, progress))
            page = deck_page.page(scene, film.theme_for(scene.look), kept + sections, folder.name)
            _swap_in(Path(scratch), folder, names, path, page)
    except (OSError, RunError) as error:
        raise RunError(f"Could not make {path}, so no file has changed. {_explanation(error, path)}") from None


def _without_trading(scene: Scene) -> Scene:
    """Nobody can trade in a movie, so the game's invitations give way to a notice."""
    notice = scene.words.deck_no_trading
    invitations = dict.fromkeys(("game_ready", "game_ask_buy", "game_ask_sell"), notice)
    return structs.replace(scene, words=structs.replace(scene.words, game_rule_you="", **invitations))


def _check_pictures(slides: list[Slide]) -> None:
    for slide in slides:
        for action in slide.script:
            if picture := action.view.get("picture"):
                read_photo(Path(picture))


def _other_steps(earlier: str, path: Path, scene: Scene, step: int) -> list[str]:
    """The sections of the earlier page that stay when one step is filmed again."""
    others = [section for section in deck_page.sections_in(earlier) if deck_page.step_of(section) != step]
    if not all(deck_page.fits(section, scene) for section in others):
        raise InputError(
            f"Step {step} cannot be added to {path}, which has another number of steps or is from an older sbviz. "
            "Leave out --step to film it all again, or choose another name."
        )
    return others


def _check_folder(folder: Path, names: set[str]) -> None:
    if folder.is_dir():
        for name in sorted(names):
            outputs.check_output(folder / name)
    elif folder.exists() or folder.is_symlink():
        raise InputError(f"The page's movies need a folder {folder}, and that is a file. Choose another name.")


def _explanation(error: BaseException, path: Path) -> str:
    """Only the first cause is told, since the errors that follow from it name scratch files, which are gone."""
    while error.__context__ and isinstance(error, RunError):
        error = error.__context__
    return f"{reason(error)}. {outputs.write_remedy(error, path)}" if isinstance(error, OSError) else reason(error)


def _swap_in(scratch: Path, folder: Path, names: set[str], path: Path, page: str) -> None:
    """Replace or remove the named files, and then write the page. If any of that fails, all of it is undone."""
    with interrupts.deferred():
        set_aside = []
        with ExitStack() as undo:
            if not folder.is_dir():
                folder.mkdir()
                undo.callback(folder.rmdir)
            for name in sorted(names):
                new, target = scratch / name, folder / name
                if target.exists():
                    with suppress(OSError):  # there is no new one, or the disk knows no permissions
                        shutil.copymode(target, new)
                    # Not into the scratch folder, which is deleted even if the undoing fails.
                    old = target.replace(folder / f"{scratch.name}-{name}")
                    set_aside.append(old)
                    undo.callback(old.replace, target)
                if new.exists():
                    outputs.move_into_place(new, target)
                    undo.callback(target.unlink)
            with outputs.replacing(path) as new_page:
                new_page.write_text(page, encoding="utf-8", errors="replace")
            undo.pop_all()
        for old in set_aside:
            with suppress(OSError):
                old.unlink()


def _film_slides(
    slides: list[Slide], film: Film, size: tuple[int, int], fps: Fraction, scratch: Path, folder: str, tell: Progress
) -> Iterator[str]:
    """Write each slide's files, and yield its HTML. One run goes through all, so an answer continues its question."""
    lengths = [frames_in(min(slide.seconds, film.seconds or slide.seconds), fps) for slide in slides]
    *starts, total = accumulate(lengths, initial=0)
    players = play(slides[0].scene, fps, total, slides, starts)
    filmed: set[tuple[int, str]] = set()  # the captions, each with its step
    for slide, start, length in zip(slides, starts, lengths, strict=True):
        movie_path, still_path, handout_path = (scratch / (deck_page.stem(slide) + end) for end in deck_page.ENDINGS)
        movie = Movie(movie_path, size, fps, film.theme_for(slide.scene.look), has_sound=film.sound)
        sound = Sound()
        transcript = Transcript(fps)
        try:
            for player in islice(players, length):
                frame = add_frame(movie, player, film, sound)
                assert frame  # `play` yields no player without something to show
                transcript.note(slide.number, frame.spelled(frame.view.caption))
                tell(start + movie.frames, total)
                if movie.failure:
                    break
        except BaseException:
            movie.abandon()
            raise
        movie.finish()

        still = draw_still(player, size, film)
        filmed |= {(slide.number, caption.text) for caption in transcript.captions}
        missed = [] if slide.awaits_click else _missed_captions(slide, still, filmed)
        if missed:
            player.tick(MAX_SECONDS, until_finished=True)
            still = draw_still(player, size, film)
        elif not slide.awaits_click:
            player.tick(max(0, slide.seconds - length / fps))  # the handout shows the end of a step that was cut short
        _save_jpeg(still.canvas.rgb(), still_path)
        _save_jpeg(_without_caption(draw_still(player, size, replace(film, theme="light"))), handout_path)
        yield deck_page.section(slide, still, transcript.captions, missed, folder, is_bare=film.bare)


def _missed_captions(slide: Slide, frame: Frame, filmed: set[tuple[int, str]]) -> list[str]:
    """The captions in the step's actions that none of its movies shows. Each gets a warning."""
    captions = dict.fromkeys(plain(frame.spelled(action.view.get("caption", ""))) for action in slide.step.actions)
    missed = [caption for caption in captions if caption and (slide.number, caption) not in filmed]
    for caption in missed:
        log.warning(
            'The movie of step %d lacks the caption "%s", so the page shows it after the movie. '
            "To film it, give the step more seconds.",
            slide.number + 1,
            caption,
        )
    return missed


def _without_caption(frame: Frame) -> Bytes:
    """The handout prints the caption as text. The right of the header, with the day and the key, stays."""
    canvas = frame.canvas
    header = [writing.rect for writing in canvas.writings if writing.rect.centre_y < frame.body.top]
    caption_ends = [rect.right for rect in header if rect.left < frame.body.centre_x]
    canvas.clear(Rect(0, 0, max(caption_ends, default=0) + canvas.em / 2, frame.body.top))
    tops = [rect.top - canvas.em / 4 for rect in header if rect.left >= frame.body.centre_x]
    return canvas.rgb()[max(0, round(min(tops, default=frame.body.top))) :]


def _save_jpeg(rgb: Bytes, path: Path) -> None:
    from PIL import Image

    Image.fromarray(rgb).save(path, quality=88)
