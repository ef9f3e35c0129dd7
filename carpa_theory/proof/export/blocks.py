"""Lemmas by which Coq works out each quantity that the prelude defines from Algorithm 1 on two lines."""

from carpa_theory.algebra.defined import Defined
from carpa_theory.algebra.formulas import derived
from carpa_theory.algebra.symbols import t
from carpa_theory.proof.export.syntax import PRELUDE_NUMBERS, identifier, written
from carpa_theory.proof.export.theorems import CoqTheorem, broken

_FROM_EARLIER = {
    "trace": "block11_is, block22_is",
    "det": "block11_is, block12_is, block21_is, block22_is",
    "discriminant": "trace_is, det_is",
}


def _lemma(call: Defined) -> list[str]:
    name = type(call).__name__
    variables = " ".join(map(identifier, PRELUDE_NUMBERS[name]))
    equation = broken(f"{name} {variables} = {written(call.body)}")
    if t in PRELUDE_NUMBERS[name]:
        earlier = _FROM_EARLIER.get(name)
        lemma = CoqTheorem(
            (f"forall {variables}, 0 <= t -> t <= 1 ->", *equation),
            (
                f"intros {variables} low high.",
                f"unfold {name}. rewrite {earlier} by assumption." if earlier else "coordinates.",
                "destruct (angle low high) as (c & s & C & S & CS & CC & SS).",
                "rewrite ?CS, ?C, ?S. field [CC SS]; lra.",
            ),
        )
    else:
        lemma = CoqTheorem((f"forall {variables},", *equation), ("intros. coordinates. field.",))
    return ["", *lemma.text(f"{name}_is", "Lemma")]


def lemmas() -> list[str]:
    others = (derived(name) for name in PRELUDE_NUMBERS if not name.startswith("block"))
    return [line for call in (*derived("block"), *others) for line in _lemma(call)]
