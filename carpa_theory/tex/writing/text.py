"""Plain text, with Unicode mathematics in it, as LaTeX that pdflatex sets with amsmath and amssymb alone."""

import re
import unicodedata

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "[": "{[}",  # or it would be read as the option of a preceding \item or \\
    "]": "{]}",
    '"': "''",
    "`": r"\textasciigrave{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "…": r"\dots{}",
}
_GREEK = {
    **{
        unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}"): "\\" + name
        for name in re.findall(
            r"\w+",
            "alpha beta gamma delta zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi psi omega",
        )
    },
    "ε": r"\varepsilon",
    "ς": r"\varsigma",
    "Δ": r"\Delta",
    "Π": r"\Pi",
    "Σ": r"\Sigma",
}
_SIGNS = dict(
    re.findall(
        r"(\S) (\S+)",
        r"""
        < <   > >   | |   − -   ± \pm   ∓ \mp   × \times   · \cdot   ≤ \le   ≥ \ge   ≠ \ne   ≈ \approx
        ≡ \equiv   ∈ \in   ∉ \notin   ⊂ \subset   ∩ \cap   ∪ \cup   ∅ \emptyset   → \to   ↦ \mapsto
        ⇔ \Leftrightarrow   ⇒ \Rightarrow   ∞ \infty   √ \surd   ‖ \|   ⟨ \langle   ⟩ \rangle   ⊕ \oplus
        ⊥ {}^\perp   ° {}^\circ   ′ {}'   † {}^\dagger   ℓ \ell   ℝ \mathbb{R}   ½ \tfrac12   ⋆ {}^\star
        """,
    )
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵏⁿᵀ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₖᵢₚ"
_ACCENTS = {"\u0308": '"', "\u0301": "'", "\u0300": "`", "\u0302": "^", "\u0304": "="}
_SCRIPT = r"\{[^{}]*\}|min|max|[^\W\d]|∞"
_STRUCTURE = re.compile(
    rf"_(?P<below>{_SCRIPT})|\^(?P<above>{_SCRIPT})|(?<=[wγλψ])(?P<sign>±)"
    r"|√(?P<root>[0-9]+|[^\W\d]|\((?:[^()]|\([^()]*\))*\))"
)
_COMMANDS = {"below": "{}_", "sign": "{}_", "above": "{}^", "root": r"\sqrt"}


def _piece(match: re.Match[str]) -> str:
    text = match[0]
    if text[0] in _SUPERSCRIPTS + _SUBSCRIPTS:
        script = "^" if text[0] in _SUPERSCRIPTS else "_"
        return f"${{}}{script}{{{unicodedata.normalize('NFKC', text).replace('−', '-')}}}$"
    if text in _SPECIAL:
        return _SPECIAL[text]
    if text in _GREEK or text in _SIGNS:
        return f"${_GREEK.get(text) or _SIGNS[text]}$"
    if text.isascii():
        return text if text.isprintable() else " "
    letter, *marks = list(unicodedata.normalize("NFD", text))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"U+{ord(text):04X}"


def latex_prose(text: str) -> str:
    """Like `latex_text`, for our own sentences, in which P_X, R^θ, w± and √(1 − t) are set as mathematics."""
    if not (match := _STRUCTURE.search(text)):
        return latex_text(text)
    kind = str(match.lastgroup)
    inside = match[kind][1:-1] if match[kind][0] in "({" else match[kind]
    structure = rf"${_COMMANDS[kind]}{{\text{{{latex_prose(inside)}}}}}$"
    return latex_text(text[: match.start()]) + structure + latex_prose(text[match.end() :])


def latex_text(text: str) -> str:
    """Escape `text` so that LaTeX shows it as it is. A character with no equivalent is named."""
    pieces = re.sub(f"[{_SUPERSCRIPTS}]+|[{_SUBSCRIPTS}]+|.", _piece, text, flags=re.DOTALL)
    return re.sub(r"(?<!\\)\$\$", " ", pieces)  # neighbours share a formula: a notebook would misread $$
