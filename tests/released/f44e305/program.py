"""A user's program, which runs what the third release added: two chains, and the game."""

from pathlib import Path

import sbviz

print({"game", "no-drop", "two-belts"} <= set(sbviz.scenes()))
print(sbviz.simulate("two-belts", 30, settings={"twin.belt.speed": 4}).index[-1])
print(sbviz.share_prices("no-drop", 5, settings={"chain.blocks": 3})[-1].tolist())
print(sbviz.read_prices("prices.csv").closes.tolist())

words = {"words.taut": "gespannt", "words.fall": "Lawine {}", "words.page_buy": "Kaufen"}
sbviz.still("game", 1, settings=words | {"view.panels": ["real-game", "heap"]}, size=(160, 90)).save("a.png")
print(Path("a.png").read_bytes()[1:4])
