"""The panels that show the blocks. Start at `panels.py`."""
