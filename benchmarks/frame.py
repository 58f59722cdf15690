"""The cost of a frame, beside the same frame blitted by matplotlib."""

from benchmarks.measure import race, report
from benchmarks.rival import Rival
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.player import Player
from sbviz.playback.scene import USUAL_PANELS
from sbviz.playback.scenefile import load_scene
from sbviz.view.frame import draw_frame

FRAMES = 30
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


def main():
    hd = 1920, 1080
    times = race(ours(hd), ours(hd, EVERY_OVERLAY), ours((3840, 2160)), theirs(True), theirs(False))
    usual, overlays, large, blitted, frozen = (time / FRAMES * 1000 for time in times)
    report("a 1080p frame, physics included", usual, "ms", at_most=8.3)
    report("with every overlay", overlays, "ms", at_most=16.7)
    report("a 4K frame", large, "ms")
    report("matplotlib's blitting, over ours", blitted / usual, "times", at_least=8)
    report("the same with its axes frozen, which ours are not", frozen / usual, "times")
