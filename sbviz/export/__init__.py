"""Movies, figures and tables."""
