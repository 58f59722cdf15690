"""Scenes, actions and the player that turns them into moments to draw."""
