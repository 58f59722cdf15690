"""The bar of buttons on a small projector, and the key and the click that steer the friction panel."""

from pathlib import Path

import pytest

from sbviz.paint.canvas import Rect


@pytest.mark.parametrize("panel", ["chain", "game"])
def test_every_button_is_whole_and_legible_with_large_text_and_its_message_is_shown(open_app, panel):
    Path("talk.toml").write_text(f"[[steps]]\nview.panels = ['{panel}']")
    app = open_app("talk.toml")
    app.resize((1024, 768))
    app.press("X", "X", "X")
    app.click("Random")
    written = {writing.words: writing.rect for writing in app.canvas.writings}
    places = app.router.bar.places
    assert len(places) >= 12
    for button, place in places.items():
        assert app.frame.footer.holds(place) and place.holds(written[button.label])
        assert written[button.label].height >= 14
    (message,) = [rect for words, rect in written.items() if "belt: speed" in words]
    assert Rect(0, 0, 1024, 768).holds(message) and not any(message.meets(place) for place in places.values())


def test_the_bar_reaches_the_statistics_the_sliders_and_the_next_crash(open_app):
    app = open_app()
    app.click("Stats")
    assert "distribution" in app.frame.places
    app.click("Stats")
    app.click("Crash")
    assert app.player.moment.spotlight and "recorder" in app.frame.places
    app.click("Sliders")
    assert app.sliders.is_open


def test_the_bar_changes_the_speed_and_restarts(open_app):
    app = open_app()
    opening = app.player.step
    for label in ("+", "+", "−"):
        app.click(label)
    assert app.player.view.speed == 2 and app.player.step > opening
    app.press("Space")
    app.click("Restart")
    assert app.player.step == opening


@pytest.mark.parametrize(("in_scene", "clicked", "shown"), [(1, None, 16), (7, None, 7), (1, 1, 1), (1, 12, 12)])
def test_the_friction_key_shows_the_middle_block_unless_one_was_chosen(open_app, in_scene, clicked, shown):
    app = open_app(**{"view.block": in_scene})
    if clicked:
        app.drag(*[app.block_point(clicked - 1)] * 2)
    app.press("W")
    assert (app.player.view.block, "friction" in app.player.view.panels) == (shown, True)
    app.press("W")
    assert "friction" not in app.player.view.panels
