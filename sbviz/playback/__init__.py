"""Time: any step again, what is due, which step of a lecture, and the clock."""
