"""What a frame is drawn from. Start at `moment.py`."""
