"""The cost of a frame, beside the last release's, and beside the same frame blitted by matplotlib."""

from benchmarks.measure import race, report
from benchmarks.released import COMMIT, released
from benchmarks.rival import Rival
from benchmarks.window import open_app
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene
from sbviz.scene.format import USUAL_PANELS
from sbviz.view.frame import draw_frame

FRAMES = 30
HD, UHD = (1920, 1080), (3840, 2160)
EVERY_OVERLAY = {"view.overlays": ["forces", "loads", "units"], "view.panels": [*USUAL_PANELS, "energy", "phase"]}


def playing(draw, player):
    def play():
        for _ in range(FRAMES):
            player.tick(1 / 60)
            draw()

    return play


def ours(size, settings=None):
    player, canvas = Player(load_scene("paper", settings)), Canvas(size, THEMES["dark"])
    return playing(lambda: draw_frame(canvas, player), player)


def theirs(scroll_axes):
    rival = Rival(Player(load_scene()))
    return playing(lambda: rival.blit(scroll_axes=scroll_axes), rival.player)


def whole_loop(size):
    with open_app(size=size) as app:
        return race(lambda: [app.advance(1 / 60, []) for _ in range(FRAMES)])[0] / FRAMES * 1000


def against_release():
    with released("frame") as old:
        times = race(ours(HD), old("ours(HD)"), ours(UHD), old("ours(UHD)"), rounds=41)
    usual, old_usual, large, old_large = (time / FRAMES * 1000 for time in times)
    report("a 1080p frame, physics included", usual, "ms")
    report(f"over that of {COMMIT}", usual / old_usual, "times", at_most=0.7)
    report("a 4K frame", large, "ms", at_most=8.3)
    report(f"over that of {COMMIT}", large / old_large, "times", at_most=0.75)


def main():
    against_release()
    usual, overlays, fast, blitted, frozen = race(
        ours(HD), ours(HD, EVERY_OVERLAY), ours(HD, {"view.speed": 256}), theirs(True), theirs(False)
    )
    report("1080p with every overlay, over the usual frame", overlays / usual, "times")
    report("1080p at 256 times real time, over the usual frame", fast / usual, "times")
    report("matplotlib's blitting, over ours", blitted / usual, "times", at_least=8)
    report("the same with its axes frozen, which ours are not", frozen / usual, "times")
    report("the whole loop at 1080p, with its copy to the screen", whole_loop(HD), "ms")
    report("the same at 4K", whole_loop(UHD), "ms")
