"""LaTeX source to tokens, and the displays among them. TeX is never run."""
