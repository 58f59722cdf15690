import shutil
import subprocess
import sys
import unicodedata
from fractions import Fraction

import numpy as np
import pygame
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont

from sbviz.export.transcript import Transcript
from sbviz.paint import alphabets, fonts, mathematics, text
from sbviz.paint.canvas import CAPTION, Canvas
from sbviz.paint.theme import THEMES, WHITE
from tests.helpers import drawn, ready_player

DIGITS = "0123456789"


def ink(cover):
    """The top, bottom, left and right of what is more than half covered."""
    rows, columns = np.nonzero(cover > 127)
    return rows.min(), rows.max() + 1, columns.min(), columns.max() + 1


def cropped(cover):
    top, bottom, left, right = ink(cover)
    return cover[top:bottom, left:right]


def by_pillow(letter, size):
    """One letter of DejaVu Sans, with no shaping."""
    face = ImageFont.truetype(fonts.dejavu(False), size, layout_engine=ImageFont.Layout.BASIC)
    image = Image.new("L", (3 * size, 3 * size))
    ImageDraw.Draw(image).text((size, size), letter, 255, face)
    return cropped(np.asarray(image))


def place_of(shape, line):
    """The column at which a line holds that shape."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(line, 4) > 127, shape.shape)
    misses = (windows != (shape > 127)).sum(axis=(2, 3)).min(axis=0)
    assert misses.min() < 0.4 * (shape > 127).sum()
    return misses.argmin()


def shape_of(letter, size):
    return cropped(text.mask(letter, size, False)) if letter.isascii() else by_pillow(letter, size)


@pytest.mark.parametrize("bold", [False, True])
def test_digits_are_the_fonts_own_tabular_ones_and_nothing_else_is_changed(bold, tmp_path):
    (tmp_path / "copy.ttf").write_bytes(fonts.with_tabular_digits(fonts.fira(bold)))
    usual = TTFont(fonts.fira(bold)).getBestCmap()
    tabular = {ord(digit): usual[ord(digit)] + ".tf" for digit in DIGITS}
    assert TTFont(tmp_path / "copy.ttf").getBestCmap() == usual | tabular


@pytest.mark.parametrize("bold", [False, True])
def test_a_changing_digit_moves_nothing(bold):
    for size in range(9, 100):
        lines = [text.mask(f"−{digit}.{digit}% up", size, bold) for digit in DIGITS]
        assert len({line.shape for line in lines}) == 1
        assert len({line[:, -size:].tobytes() for line in lines}) == 1


@pytest.mark.parametrize("size", [16, 24, 37, 60])
def test_capitals_and_digits_are_centred(size):
    for words in ("HEFT", "1470"):
        line = text.mask(words, size, False)
        top, bottom, *_ = ink(line)
        assert abs(top - (len(line) - bottom)) <= (1 if words.isdigit() else 0)


@pytest.mark.parametrize("size", [16, 24, 60])
@pytest.mark.parametrize("words", ["H ẍ ✓", "H Ẳ", "H ם", "H سوق", "H $x_i^2$"])
def test_every_line_has_the_same_baseline(words, size):
    alone, line = text.mask("H", size, False), text.mask(words, size, False)
    assert len(line) == len(alone)
    assert ink(line[:, : alone.shape[1] - 2])[1] == ink(alone)[1]


@pytest.mark.parametrize("letter", "✓✗▶◀ᵢ₁")
def test_signs_that_fira_lacks_come_from_dejavu(letter):
    place_of(by_pillow(letter, 60), text.mask(f"a {letter} b", 60, False))


def test_the_usual_text_needs_no_matplotlib():
    program = r"""
import sys
from sbviz.paint import alphabets, text
words = r"−1.5% → ← × ✓ ✗ ▶ ◀ ẍᵢ₊₁ ő ж η $\bar x^2 \propto \sigma$"
assert text.mask(words, 24, True).any() and text.wrap(words, 24, 90) and not alphabets.trouble_with(words)
assert "matplotlib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    ("typed", "from_the_left"),
    [
        ("אש", "שא"),
        ("אש 47 ם", "ם47שא"),
        ("K אש 47 R", "K47שאR"),  # a number goes with the words before it
        ("א K 47 ש", "שK47א"),
        ("א (K) ש?", "?ש(K)א"),
        ("א 4-7% ש", "ש4-7%א"),
        ("א $4 + 7$ ש", "ש4+7א"),
        ("$K$ א ש", "שאK"),
        ("سع ٤٧ K", "K٤٧\N{ARABIC LETTER AIN FINAL FORM}\N{ARABIC LETTER SEEN INITIAL FORM}"),
    ],
)
def test_mixed_directions_come_out_in_unicodes_order(typed, from_the_left):
    line = text.mask(typed, 60, False)
    places = [place_of(shape_of(letter, 60), line) for letter in from_the_left if letter != "-"]
    assert places == sorted(places)


def test_a_wrapped_line_runs_the_way_of_its_paragraph():
    _, second = text.wrap("םםםםםם K אש", 60, text.width("םםםםםם", 60, False))
    line = text.mask(second, 60, False)
    assert place_of(shape_of("א", 60), line) < place_of(shape_of("K", 60), line)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (r"Its $\sigma$, not $5", "Its σ, not $5"),
        (r"$5 or $\Delta t$", "$5 or Δt"),
        (r"$m\ddot{x}_i=k(x_{i+1}-2x_i)$", "mẍᵢ = k(xᵢ₊₁ − 2xᵢ)"),
        (r"$\alpha\approx-3$", "α ≈ −3"),
        (r"$10^{-3}$ and $1/f$", "10⁻³ and 1/f"),
        (r"$k_c x^{-\alpha}$", "k_cx^(−α)"),
        (r"$e^{-x^2}$", "e^(−x²)"),
        (r"$F_\text{st} = ma$", "Fₛₜ = ma"),
        (r"$\frac{a+b}{2c}$", "(a + b)/(2c)"),
        (r"$\frac12 mv^2$", "(1/2)mv²"),
        (r"$\frac{dx}{dt} \le \sqrt{2 t}$", "dx/dt ≤ √(2t)"),
        (r"$\sqrt{2}x$", "(√2)x"),
        (r"$2\ln x + \exp\left(y\right)$", "2 ln x + exp(y)"),
        (r"$f(x,y) < 1,000$", "f(x, y) < 1,000"),
    ],
)
def test_mathematics_as_text(typed, read):
    assert mathematics.as_unicode(typed) == read


@pytest.mark.parametrize(
    "typed",
    [
        "$5 and $10", "$5-$10", "$5,$10", "5$ or 10$", "US$/HK$", "from $5 to 10$", "in ($) or (k$)", "$ x$", "$$x$$",
        "$$$", r"\$x\$", r"$\nonsense$", "$x^$", "${x$", "$x}$", r"$\frac1$", r"$\sqrt[3]x$", r"$\dot{}$", "${}$",
        "$" + "{" * 99 + "$",
    ],
)  # fmt: skip
def test_prices_and_what_is_not_understood_stay_as_typed(typed):
    assert mathematics.as_unicode(typed) == typed
    assert text.width(typed, 40, False) == pytest.approx(sum(text.width(each, 40, False) for each in typed), rel=0.1)


def test_greek_letters_are_those_of_their_names():
    for name in ("alpha", "zeta", "xi", "rho", "sigma", "upsilon", "omega", "Gamma", "Sigma", "Omega"):
        case = "CAPITAL" if name.istitle() else "SMALL"
        assert mathematics.as_unicode(f"$\\{name}$") == unicodedata.lookup(f"GREEK {case} LETTER {name}")


def test_every_sign_of_mathematics_is_built_in():
    scripts = [letter for table in mathematics._IN_UNICODE.values() for letter in table.values()]
    signs = [*mathematics._SYMBOLS.values(), *mathematics._TYPED.values(), *mathematics._ACCENTS.values(), *scripts]
    assert all(map(fonts.is_built_in, "".join(signs)))


def test_scripts_are_smaller_and_leave_the_baseline():
    top, bottom, *_ = ink(text.mask("H", 60, False))
    raised, lowered = (ink(text.mask(f"${{}}{script}H$", 60, False)) for script in "^_")
    assert raised[0] < top < lowered[0]
    assert raised[1] < bottom < lowered[1]
    assert raised[1] - raised[0] < 0.8 * (bottom - top)


@pytest.mark.parametrize("room", [1, 60, 150, 220])
def test_a_formula_is_never_split(room):
    formula = r"$a + b = \sigma$"
    assert any(formula in line for line in text.wrap(f"We see ({formula}) here", 24, room))
    assert text.shorten(f"We see {formula} here", 24, False, room).count("$") in (0, 2)


def test_subtitles_and_chapters_read_mathematics_as_text():
    transcript = Transcript(Fraction(30))
    transcript.note(0, r"$\sigma^2$ costs $5")
    assert [passage.text for passage in transcript.captions + transcript.chapters] == ["σ² costs $5", "1. σ² costs $5"]


def test_wrapping_keeps_empty_lines_and_fills_the_others():
    assert text.wrap("one  two three\n\nfour", 24, text.width("one two", 24, False)) == ("one two", "three", "", "four")


FRAGMENTS = [*"$$${}^_\\ x1-\nא\u0301\u200d\ud800\0", r"\frac", r"\sqrt", r"\vec", r"\text{", r"\sigma", r"\,"]


@settings(max_examples=300, deadline=None)
@given(st.text(max_size=20) | st.lists(st.sampled_from(FRAGMENTS)).map("".join), st.integers(-5, 200))
def test_any_text_can_be_set(words, room):
    for typed in (words, f"${words}$"):
        assert text.mask(typed, 20, False).shape[1] == text.width(typed, 20, False) + 2
        assert text.width(text.shorten(typed, 20, False, room), 20, False) <= max(room, 0)
        text.wrap(typed, 20, room)
        mathematics.as_unicode(typed)


def test_captions_wrap_in_any_alphabet():
    canvas, caption = Canvas((1024, 768), THEMES["dark"]), "Sándor és Néda, η αγορά, рынок. " * 6 + "x" * 90
    (lines,) = canvas.paragraphs([caption], CAPTION, 500).wrapped
    assert "".join(lines).replace(" ", "") == caption.replace(" ", "")
    assert max(canvas.text_width(line, CAPTION) for line in lines) <= 500
    pictures = {drawn(ready_player(view__caption=letter)).canvas.pixels.tobytes() for letter in "őηж\u4e00"}
    assert len(pictures) == 4  # so none is the box that stands for a missing letter


def test_letters_that_the_font_lacks_come_from_another_or_get_a_warning(cli, caplog, monkeypatch):
    if alphabets.trouble_with("市场") is None:
        assert text.mask("市", 30, False).tobytes() != text.mask("场", 30, False).tobytes()
    monkeypatch.setattr(fonts, "other_font", lambda letter: None)
    cli("record", "-o", "a.png", "--size", "320x180", "--set", "view.caption=股票")
    assert "No font here has 股 票" in caplog.text
    late_caption = 'steps=[{actions=[{day=205, view={caption="市场"}}]}]'
    cli("record", "-o", "b.png", "--size", "320x180", "--set", late_caption)
    assert "No font here has 市 场" in caplog.text


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("बाज़ार", "Install Noto Sans Devanagari."),
        ("ตลาด 市場です", "Install Noto Sans Thai and Noto Sans CJK."),
        ("📉", "Install a font that has them."),
    ],
)
def test_the_warning_names_a_font_of_the_right_alphabet(monkeypatch, words, remedy):
    monkeypatch.setattr(fonts, "other_font", lambda letter: None)
    assert alphabets.trouble_with(words).endswith(remedy)


def test_a_new_font_of_any_name_is_found_among_broken_ones(monkeypatch, tmp_path):
    letter = "𝐀"  # STIX has it, and DejaVu Sans does not
    (tmp_path / "broken.ttf").write_text("no font")
    for name in ("LastResort.ttf", "mine.ttf"):
        shutil.copy(fonts.dejavu(False).with_name("STIXGeneralBol.ttf"), tmp_path / name)
    monkeypatch.setattr(fonts, "_listed", lambda: [tmp_path / "gone.ttf"])
    monkeypatch.setattr(fonts, "_found_afresh", lambda: sorted(tmp_path.glob("*.ttf")))
    assert fonts.other_font.__wrapped__(letter) == tmp_path / "mine.ttf"
    assert fonts.other_font.__wrapped__("市") is None


def test_a_broken_font_costs_only_its_letters(monkeypatch, tmp_path, caplog):
    broken = tmp_path / "broken.ttf"
    broken.write_text("no font")
    monkeypatch.setattr(fonts, "other_font", lambda letter: None if letter.isascii() else broken)
    text._warn_once.cache_clear()
    word, line = text.mask("index ", 31, False), text.mask("index 株", 31, False)
    np.testing.assert_array_equal(line[:, : word.shape[1] - 1], word[:, :-1])
    assert "could not be set" in caplog.text


def test_text_that_sdl_refuses_is_left_out(monkeypatch):
    class Refusing(pygame.font.Font):
        def render(self, *_):
            raise pygame.error("Width or height is too large")

    pygame.font.init()
    monkeypatch.setattr(text, "font", lambda size, bold, *_: Refusing(fonts.fira(bold), size))
    canvas = Canvas((64, 64), THEMES["dark"])
    canvas.text("refused", 5, 30, WHITE, 300)
    assert not canvas.pixels.any()
