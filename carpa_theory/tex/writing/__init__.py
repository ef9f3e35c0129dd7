"""LaTeX out: gCARPA's formulas in the paper's notation, and the derivation of any scheme."""
