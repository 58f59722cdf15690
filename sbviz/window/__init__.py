"""The live window: its loop, its keys and its mouse."""

import sbviz.paint  # noqa: F401  (it silences pygame's greeting, so it must come before pygame)
