"""The scene file: its format, what its actions mean, and its daily run. There is no clock here."""
