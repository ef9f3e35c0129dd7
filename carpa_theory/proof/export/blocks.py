"""Lemmas by which Coq works out each quantity that the prelude defines from Algorithm 1 on two lines."""

from carpa_theory.algebra.formulas import derived
from carpa_theory.algebra.symbols import t
from carpa_theory.proof.export.syntax import PRELUDE_NUMBERS, identifier, wrapped, written
from carpa_theory.proof.export.theorems import CoqTheorem

_ROOTS = "destruct (angle low high) as (c & s & C & S & CS & CC & SS)."
_ENTRIES = "block11_is, block12_is, block21_is, block22_is"
_FROM_EARLIER = {"trace": "block11_is, block22_is", "det": _ENTRIES, "discriminant": "trace_is, det_is"}


def lemmas() -> list[str]:
    calls = [*derived("block"), *(derived(name) for name in PRELUDE_NUMBERS if not name.startswith("block"))]
    lines = []
    for call in calls:
        name = type(call).__name__
        variables = " ".join(map(identifier, PRELUDE_NUMBERS[name]))
        if t not in PRELUDE_NUMBERS[name]:
            hypotheses, script = "", ["intros. coordinates. field."]
        else:
            unfolded = (
                f"unfold {name}. rewrite {_FROM_EARLIER[name]} by assumption."
                if name in _FROM_EARLIER
                else "coordinates."
            )
            hypotheses = " 0 <= t -> t <= 1 ->"
            script = [
                f"intros {variables} low high. {unfolded}",
                _ROOTS,
                "rewrite ?CS, ?C, ?S. field [CC SS]; lra.",
            ]
        statement = (
            f"  forall {variables},{hypotheses}",
            *wrapped(f"{name} {variables} = {written(call.body)}", 2),
        )
        lines += ["", *CoqTheorem(statement, tuple(script)).text(f"{name}_is", "Lemma")]
    return lines
