"""Drawing tools. They know nothing of blocks."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
