"""What the picture is about: a market, a bare machine, or earthquakes. It is decided here and nowhere else."""

from dataclasses import dataclass
from functools import lru_cache

from msgspec.structs import asdict, replace

from sbviz.physics.parameters import Chain
from sbviz.scene.format import View
from sbviz.scene.words import Words, with_number


@dataclass(frozen=True)
class Subject:
    has_index: bool  # and so prices and crashes
    has_plate: bool  # above the blocks, from which their leaf springs hang


MARKET = Subject(has_index=True, has_plate=False)
MACHINE = Subject(has_index=False, has_plate=False)
EARTHQUAKES = Subject(has_index=False, has_plate=True)


def subject_of(chain: Chain, view: View) -> Subject:
    if chain.leaf_stiffness > 0:
        return EARTHQUAKES
    return MACHINE if view.hides_market else MARKET


@lru_cache(maxsize=4)
def words_for(subject: Subject, words: Words) -> Words:
    """A scene's words, with the gaps of older translations filled. For earthquakes, `quake_X` replaces `X`."""
    words = replace(words, fall=_fall_word(words))
    if words.in_avalanche == Words().in_avalanche and words.fall != Words().fall:  # a translation that lacks it
        words = replace(words, in_avalanche=with_number(words.fall, "").strip(" :") or words.in_avalanche)
    if subject is EARTHQUAKES:
        own = {name.removeprefix("quake_"): word for name, word in asdict(words).items() if name.startswith("quake_")}
        words = replace(words, **own)
    return words


def _fall_word(words: Words) -> str:
    """The headline of a fall. A translation that lacks it lends the first word of its "avalanche: {} blocks"."""
    english = Words()
    if words.fall != english.fall or words.avalanche == english.avalanche:
        return words.fall
    name, colon, _ = words.avalanche.partition("{}")[0].partition(":")
    return f"{name.strip()} {{}}" if colon else "{}"
