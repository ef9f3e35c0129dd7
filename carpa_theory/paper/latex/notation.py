"""The paper's notation: what each derived formula is called, and which abbreviations it may use."""

from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.symbols import c, s, t
from carpa_theory.paper.printed import printed


@dataclass(frozen=True)
class Entry:
    left: str  # the left-hand side, in LaTeX
    title: str  # markup for `prose`
    uses: tuple[str, ...] = ()  # the abbreviations that the right-hand side may hold
    indexed: bool = False  # written for the i-th angle, in c_i, s_i and t_i


# These two are the paper's choice of letters, and no result of a derivation.
LETTERS = ("a", "b")
_BLOCK = ("kappa", *LETTERS)


def _branch(word: str, sign: str) -> dict[str, Entry]:
    w, gamma, kappa, psi = (f"{stem}_{word}" for stem in ("w", "gamma", "kappa_star", "psi"))
    return {
        f"eigenvalue_{word}": Entry(
            rf"\lambda_{{i,{sign}}}", "An eigenvalue of the block", (*_BLOCK, "discriminant"), True
        ),
        w: Entry(f"w_{sign}(t)", "The value of $(1 + γ)θ/κ$ at critical damping"),
        gamma: Entry(
            rf"\gamma_{sign}(t)", "The $γ$ of critical damping, admissible where it lies in $[0, 1)$", (w,)
        ),
        kappa: Entry(rf"\kappa^\star_{sign}(t)", "The value of $κ$ at that $γ$", (w, gamma)),
        psi: Entry(rf"\psi_{sign}(t)", "The factor of $κ$ in the double eigenvalue"),
        f"lambda_star_{word}": Entry(rf"\lambda^\star_{sign}(t)", "The double eigenvalue", (w, kappa, psi)),
    }


ENTRIES = {
    "a": Entry("a", "An abbreviation"),
    "b": Entry("b", "An abbreviation"),
    "kappa": Entry(r"\kappa", "The coupling of $X$ to its complement"),
    "block": Entry("M_i", "The block on the plane of the $i$-th principal angle", _BLOCK, True),
    "scalar_x_y": Entry(r"\lambda_{X\cap Y}", "The eigenvalue on $X∩Y$", _BLOCK),
    "scalar_x_yperp": Entry(r"\lambda_{X\cap Y^\perp}", "The eigenvalue on $X∩Y^⊥$", _BLOCK),
    "scalar_xperp_y": Entry(r"\lambda_{q-p}", "The eigenvalue on $X^⊥∩Y$", _BLOCK),
    "scalar_xperp_yperp": Entry(r"\lambda_{n-p-q}", "The eigenvalue on $X^⊥∩Y^⊥$", _BLOCK),
    "trace": Entry(r"\operatorname{tr}M_i", "The trace of the block", _BLOCK, True),
    "det": Entry(r"\det M_i", "The determinant of the block", _BLOCK, True),
    "det_affine": Entry(r"\det M(t,\gamma)", "The determinant", _BLOCK),
    "discriminant": Entry(
        r"\Delta_i", r"The discriminant, with $(\operatorname{tr} M_i)² − 4\det M_i = μ²Δ_i$", _BLOCK, True
    ),
    "vertex_form": Entry(r"\Delta_i", "The discriminant in vertex form", ("kappa", "tau", "delta_min"), True),
    "tau": Entry(r"\tau", "The vertex of the discriminant as a parabola in $t$", _BLOCK),
    "delta_min": Entry(r"\Delta_{\min}", "The value of the discriminant at its vertex"),
    "w_min": Entry(r"w_{\min}", "The value of $(1 + γ)θ/κ$ at $γ = 0$"),
    "w_max": Entry(r"w_{\max}", "The value of $(1 + γ)θ/κ$ at $γ = 1$"),
    "carpa_block": Entry(r"M_i^{\mathrm{CARPA}}", "The block of CARPA", (), True),
    "carpa_gamma_star": Entry(r"\gamma^\star(t)", "The critical damping of CARPA"),
    "carpa_lambda_star": Entry(r"\lambda^\star(t)", "The double eigenvalue of CARPA"),
    "dr_block": Entry(r"M_i^{\mathrm{DR}}", "The block of Douglas–Rachford", (), True),
    "map_block": Entry(r"M_i^{\mathrm{MAP}}", "The block of alternating projections", (), True),
    **_branch("plus", "+"),
    **_branch("minus", "-"),
}


def spelling(name: str) -> dict[sp.Symbol, str]:
    """How the symbols of one formula are written. An abbreviation is the symbol of its formula's name."""
    entry = ENTRIES[name]
    indexed = {x: f"{x}_i" for x in (c, s, t) if entry.indexed}
    return indexed | {sp.Symbol(used): ENTRIES[used].left for used in entry.uses}


def meaning(name: str) -> sp.Basic:
    """What a name stands for, in γ, θ, η, μ and t."""
    return printed(name) if name in LETTERS else formula(name)
