"""Expressions as one line of Unicode text, for evidence and messages."""

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

_LETTERS = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "delta": "δ",
    "eta": "η",
    "theta": "θ",
    "kappa": "κ",
    "lambda": "λ",
    "mu": "μ",
    "rho": "ρ",
    "tau": "τ",
    "psi": "ψ",
    "Delta": "Δ",
    "Delta_min": "Δ_min",
    "gamma_star": "γ±",
    "kappa_star": "κ⋆",
}
_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_SIGNS = str.maketrans("*-", "·−")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class _PlainPrinter(StrPrinter):
    def _print_Symbol(self, expr: sp.Symbol) -> str:
        return _LETTERS.get(expr.name, expr.name)

    def _as_ordered_terms(self, expr: sp.Add, order: str | None = None) -> list[sp.Expr]:
        return sorted(
            super()._as_ordered_terms(expr, order), key=lambda term: term.could_extract_minus_sign()
        )

    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        base = self.parenthesize(expr.base, PRECEDENCE["Pow"])
        if expr.exp == sp.S.Half:
            return f"√{base}"
        if expr.exp.is_Integer and expr.exp > 0:
            return base + str(expr.exp).translate(_RAISED)
        if expr.exp.is_Rational and expr.exp < 0:
            return "1/" + self.parenthesize(1 / expr, PRECEDENCE["Mul"])
        return f"{base}^({self._print(expr.exp)})"

    def _print_Abs(self, expr: sp.Abs) -> str:
        return f"|{self._print(expr.args[0])}|"

    def _print_Relational(self, expr: sp.Rel) -> str:
        return f"{self._print(expr.lhs)} {_RELATIONS.get(expr.rel_op, expr.rel_op)} {self._print(expr.rhs)}"

    def _print_And(self, expr: sp.And) -> str:
        return self.stringify(expr.args, " and ", PRECEDENCE["And"])

    def _print_Or(self, expr: sp.Or) -> str:
        return self.stringify(expr.args, " or ", PRECEDENCE["And"])

    def _print_Equivalent(self, expr: sp.Equivalent) -> str:
        return self.stringify(expr.args, " ⇔ ", PRECEDENCE["And"])

    def _print_MatrixBase(self, expr: sp.MatrixBase) -> str:
        return self._print(expr.tolist())


def plain(expr: object) -> str:
    """`expr` as a person would type it: θ·(1 − γ)², √2/2."""
    # SymPy's printer has no setting for these two signs.
    return _PlainPrinter().doprint(expr).translate(_SIGNS)
