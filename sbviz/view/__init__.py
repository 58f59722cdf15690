"""Drawing a player's state at a size and in a theme. Nothing here reads events."""
