"""Symbols with their scripts: λ_{i,±} is the letter λ with the index i and the sign ±."""

import re
from dataclasses import dataclass, field, replace

STAR = r"\star"
BOTH_SIGNS = (r"\pm", r"\mp")
SIGNS = ("+", "-", *BOTH_SIGNS)

_INDEX_AND_SIGN = re.compile(r"([ijk]|\\ell)?,?(\+|-|\\pm|\\mp)?")
# These have a value for each principal angle, so that t_i is t. But γ_k is not γ.
_PER_ANGLE = {"t", "c", "s", "phi", "M", "Delta", "lambda", "w", "psi", "det", "tr"}


@dataclass(frozen=True)
class Name:
    head: str
    sub: str = ""
    sup: str = ""
    sign: str = ""
    index: str = field(default="", compare=False)

    @property
    def unsigned(self) -> "Name":
        return replace(self, sign="")

    def branch(self, sign: int) -> int:
        """The branch that the name stands for where ± is read as `sign`."""
        return {"+": 1, "-": -1, r"\mp": -sign}.get(self.sign, sign)

    def with_subscript(self, text: str) -> "Name":
        match = _INDEX_AND_SIGN.fullmatch(text)
        if self.sub or not match or (match[2] and self.sign):
            return replace(self, sub=f"{self.sub}_{text}".lstrip("_"))
        if match[1] and not match[2] and self.head not in _PER_ANGLE:
            return replace(self, sub=text)
        return replace(self, index=match[1] or "", sign=match[2] or self.sign)

    def with_superscript(self, text: str) -> "Name":
        if text in SIGNS and not self.sign:
            return replace(self, sign=text)
        return replace(self, sup=self.sup + (STAR if text == "*" else text))


def is_decoration(superscript: str) -> bool:
    """Whether a superscript is part of a name, and not a power."""
    return superscript in (*SIGNS, STAR, "*", r"\prime") or bool(re.fullmatch("[A-Za-z]{2,}", superscript))
