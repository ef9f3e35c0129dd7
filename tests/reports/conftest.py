import pytest
import sympy as sp

from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.reports import (
    Appendix,
    Badge,
    Bullets,
    Chain,
    Code,
    Divider,
    Document,
    Equation,
    Excerpt,
    Fields,
    Heading,
    Proof,
    Quote,
    Step,
    Strong,
    Table,
    Theorem,
    Verbatim,
    math,
    prose,
)

SENTENCE = prose(
    r"At $γ_-$ the double eigenvalue is $1 − κ^⋆ψ$, with $ψ = t + \sqrt{2θ − 1}\sqrt{t(1 − t)}$, "
    r"$β = \frac{(1 + γ)μ}{2} ∈ (0, 1)$, $‖Tz − z^†‖² ≤ ‖z − z^†‖²$, $\operatorname{Fix}(P_Y P_X) = X∩Y$, "
    r"$X^⊥$, $z^{k+1}$, $Δ_{\min}$, $ℝ^n$, $M = \begin{pmatrix} a & b \\ c & d \end{pmatrix}$."
)


@pytest.fixture(scope="session")
def sampler():
    """Every kind of block, each also with more than fits."""
    long = sp.expand((1 + gamma + theta - t) ** 4)
    medium = sp.expand((1 + gamma - mu * t) ** 3)
    descent = [
        Step("=", math("‖z − z^†‖² − 2⟨z − Tz, z − z^†⟩ + ‖z − Tz‖²"), "expanding"),
        Step(
            "≤", math(r"‖z − z^†‖² − \frac{1 − β}{β}‖z − Tz‖²"), prose("the projection inequality for $P_X$")
        ),
    ]
    claims = [
        [Badge(word), Code("lambda-star-minus"), "Theorem 3.3 (ii)", SENTENCE]
        for word in ("proved", "refuted")
    ]
    numbers = [[name, *(f"{1234.5 * i:.1f} ± 0.25" for i in range(1, 10))] for name in ("DR", "ns-gCARPA")]
    return Document(
        title=prose("A sampler for $γ_±$"),
        subtitle="Every block",
        blocks=[
            Heading("Sentences"),
            SENTENCE,
            prose(
                "**Run** `carpa verify --errata` on #1, where $x = #2$.", "my_$file$.tex", (1 - gamma) / eta
            ),
            Bullets([SENTENCE, ["Two paragraphs.", Bullets(["one", "two"], numbered=True)]]),
            Heading("Fields", 2),
            Fields(
                [
                    ("Printed", Quote(SENTENCE)),
                    ("Witness", [SENTENCE, Equation(math("Δ"), medium, end=".")]),
                    ("A label that is too long for the margin", Strong("short")),
                    ("Block", Equation(math("M"), sp.Matrix([[medium, mu], [t, medium]]))),
                ]
            ),
            Theorem("Theorem 1", [SENTENCE, Equation(math("x²"), 4)], title="descent"),
            Proof(["We have", Chain(math("‖Tz − z^†‖²"), descent), "as claimed."]),
            Proof(
                Chain(long, [Step("=", sp.sqrt(long) / long.subs(t, mu), SENTENCE), Step("<", 1, "plainly")])
            ),
            Chain(math("a"), [Step("=", math("b + c"), "by definition"), Step("≤", math("d"))]),
            Equation(math("Δ"), long, label="eq:long"),
            Equation(math(r"\frac{1}{" + " + ".join(["αβγ"] * 30) + "}")),
            Excerpt(r"\det M = " + r"\alpha + " * 20 + r"γ\beta_{1} + x" + " + y" * 30, 190, 199, 36),
            Verbatim("a  b\n  \\end{verbatim} ``` $x_1$"),
            Table(
                ["method", *(f"case {i}" for i in range(1, 10))],
                numbers,
                align="l" + "r" * 9,
                caption="Steps.",
            ),
            Appendix(
                "Verdicts",
                Table(["Verdict", "Claim", "Where", "Statement"], [Divider("Damping"), *claims] * 8),
            ),
        ],
    )
