"""gCARPA's derived formulas as LaTeX, in the paper's notation."""
