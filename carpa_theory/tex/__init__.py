"""LaTeX in and LaTeX out. Nothing here judges."""
