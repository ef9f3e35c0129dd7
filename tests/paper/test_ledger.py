import json
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import sympy as sp

import carpa_theory as ct
from carpa_theory.paper import ledger
from carpa_theory.paper.note import documents, terminal
from carpa_theory.paper.printed import PRINTED

DOCS = Path(__file__).parents[2] / "docs"


@cache
def findings():
    return {finding.id: finding for finding in ct.verify()}


def test_every_claim_gets_its_expected_verdict():
    assert len(findings()) == len(ledger.sections())
    assert [f.id for f in findings().values() if f.verdict != f.expected or f.verdict == "undecided"] == []
    assert all(finding.evidence and finding.method for finding in findings().values())


def test_every_erratum_has_an_effect_and_a_correction_that_holds():
    errata = [finding for finding in findings().values() if finding.verdict == "refuted"]
    assert len(errata) == len(ledger.erratum_ids()) > 0
    for erratum in errata:
        assert erratum.effect
        assert erratum.explanation
        assert findings()[erratum.correction].verdict in ("proved", "checked")


def test_checked_claims_say_how_many_cases_and_at_what_precision():
    for finding in findings().values():
        assert (finding.verdict == "checked") == bool(
            re.search(r"\d+ cases, at (float64|50 digits)", finding.evidence)
        )


def test_the_witness_against_lambda_star_holds_for_the_block_itself():
    point = {name: sp.Rational(value) for name, value in findings()["lambda-star-minus"].witness.items()}
    gamma, theta, eta, t = (point[name] for name in ("gamma", "theta", "eta", "t"))
    assert 0 <= gamma < 1
    assert sp.Rational(1, 2) <= min(theta, eta) <= max(theta, eta) <= 1
    ((double, multiplicity),) = ct.formula("block").subs({**point, "mu": 1}).eigenvals().items()
    kappa, offset = eta + (1 - eta) * gamma, sp.sqrt((2 * theta - 1) * t * (1 - t))
    assert multiplicity == 2
    assert 1 - kappa * (t - offset) == double != 1 - kappa * (t + offset)


def test_the_rate_errata_have_their_reference_values():
    assert "ξ = √15/10 but the formula gives 4/5" in findings()["xi-multiplicity"].evidence
    assert "ξ = √15/10 in ℝ³ and ξ = 3/5" in findings()["lifting-rate"].evidence


def test_the_errata_page_is_current():
    ids = ledger.erratum_ids()
    shown = [f for f in findings().values() if f.id in ids or f.origin == "correction"]
    expected = documents.markdown(shown, detailed=False) + "\n"
    assert (DOCS / "errata.md").read_text() == expected, (
        "run: carpa verify --errata --format markdown > docs/errata.md"
    )


def test_every_label_of_the_theory_has_a_claim_or_is_listed_as_having_none(paper_source):
    source = paper_source.read_text()
    labels = re.compile(r"\\label\{([^}]*)\}")
    theory = source[source.index(r"\label{sec:maths_bg}") : source.index(r"\label{sec:numerics}")]
    claimed = {claim.label for claim in ledger.sections()}
    listed = set(re.findall(r"`([^`]+)`", (DOCS / "unclaimed.md").read_text()))
    assert claimed <= set(labels.findall(source))
    assert {
        label for label in labels.findall(theory) if not label.startswith(("sec:", "subsec:"))
    } <= claimed | listed


def test_the_overview_has_one_line_a_claim():
    lines = terminal.overview(list(findings().values())).splitlines()
    shown = [line.split()[:3] for line in lines if re.match(r"  (proved|checked|refuted)", line)]
    assert shown == [[f.verdict, f.id, f.label] for f in findings().values()]


def test_the_latex_report_compiles_with_the_errata_first(pdflatex):
    report = documents.latex(list(findings().values()), detailed=True)
    assert "U+" not in report
    assert report.index("{Errata}") < report.index("{Evidence}") < report.index("{Verdicts}")
    assert "Overfull" not in pdflatex(report)


def test_only_takes_a_label_and_known_errata_exit_0_unless_strict(carpa):
    run = carpa("verify", "--only", "eq:rho-star2-minimax", "--format", "json")
    assert (run.status, run.err) == (0, "")
    assert [claim["verdict"] for claim in json.loads(run.out)["claims"]] == [
        "proved",
        "proved",
        "refuted",
        "proved",
    ]
    assert carpa("verify", "--only", "kappa-range", "--strict").status == 1
    assert carpa("verify", "tau", "--strict").status == 0


def test_only_shows_statement_method_evidence_and_the_correction(carpa):
    out = carpa("verify", "--only", "kappa-range").out
    assert all(
        word in out
        for word in ("Statement", "Hypotheses", "Method", "η = 1", "proved  kappa-range-corrected")
    )


@pytest.mark.parametrize("digits", [15, 80])
def test_digits_sets_the_precision(carpa, digits):
    run = carpa("verify", "--only", "full-spectrum", "--only", "full-spectrum-critical", "--digits", digits)
    assert run.status == 0
    assert f"at {digits} digits" in run.out


def test_an_unexpected_verdict_is_a_finding(carpa, monkeypatch):
    monkeypatch.setitem(PRINTED, "Delta_min", -PRINTED["Delta_min"])
    run = carpa("verify", "--only", "delta-min", "--format", "markdown")
    assert run.status == 1
    assert "## Errata" in run.out
    assert "delta-min is refuted, but was expected to be proved" in run.err


def test_the_expected_verdict_is_never_the_one_reported(monkeypatch):
    claim = next(claim for claim in ledger.sections() if claim.id == "tau")
    monkeypatch.setattr(ledger, "sections", lambda: {replace(claim, expected="refuted"): ""})
    assert [finding.verdict for finding in ct.verify()] == ["proved"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "vertex"], "vertex-form"),
        (["--digits", "5"], "between 15 and"),
        (["--format", "pdf"], "latex"),
    ],
)
def test_bad_input_is_one_line(carpa, arguments, message):
    run = carpa("verify", *arguments)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err
