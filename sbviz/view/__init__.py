"""Drawing a player's state at a size and in a theme. Nothing here reads events."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
