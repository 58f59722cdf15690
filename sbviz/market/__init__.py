"""Daily series and their stylized facts. Nothing here knows of blocks."""
