"""The trading game's panel. Start at `panel.py`."""
