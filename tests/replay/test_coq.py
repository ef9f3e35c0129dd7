import re
import shutil
from pathlib import Path

import pytest

# Those of the standard library's real numbers.
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
NAMED = (
    *("block", "det", "vertex-form", "gamma-damps", "lambda-star-corrected", "lambda-star-minus"),
    *("t-averaged", "descent", "fix-f", "a-bound"),
)


def axioms(output):
    listed = output.partition("Axioms:")[2]
    return set(re.findall(r"^([\w.']+)\s+:", listed, re.MULTILINE))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_two_processes_export_the_same_bytes(exports):
    first, second = map(contents, exports)
    assert first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name]] == []


def test_the_main_results_are_whole_theorems(claims):
    whole = {name for name, claim in claims.items() if claim["whole"]}
    assert len(whole) >= 50 and whole >= set(NAMED)


def test_coq_accepts_every_theorem_with_no_axiom_of_ours(checked, claims):
    folder, output = checked
    assert axioms(output) == AXIOMS
    covered = set(re.findall(r"let _ := (\w+) in", (folder / "Assumptions.v").read_text()))
    assert covered >= {name for claim in claims.values() for name in claim["coq"]}
    for path in folder.glob("*.v"):
        code = re.sub(r"\(\*.*?\*\)", "", path.read_text(), flags=re.DOTALL)
        assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Hypothesis|Unset)\b", code), (
            path
        )


def test_the_list_of_axioms_would_show_an_admitted_lemma(checked, coq):
    folder, _ = checked
    gap = "Lemma gap : False. Admitted.\nDefinition every_theorem :=\n  let _ := gap in"
    text = (folder / "Assumptions.v").read_text().replace("Definition every_theorem :=", gap)
    (folder / "WithAGap.v").write_text(text)
    assert axioms(coq.compile(folder, "WithAGap.v").stdout) == AXIOMS | {"gap"}


def theorem(folder, name):
    """The text of one theorem with its proof."""
    source = "\n".join(path.read_text() for path in folder.glob("Paper_*.v"))
    return re.search(rf"^Theorem {name} :.*?^Qed\.", source, re.DOTALL | re.MULTILINE)[0]


def is_rejected(coq, folder, text, imports="Tactics"):
    """Whether a proof fails. Any other error, such as one of syntax, would show nothing."""
    (folder / "Changed.v").write_text(f"From Carpa Require Import {imports}.\n{text}\n")
    done = coq.compile(folder, "Changed.v")
    assert not re.search("Syntax error|not found|Cannot find a physical", done.stderr), done.stderr
    return done.returncode != 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("let y := P Y u in", "let y := P Y x in"),
        ("(z + v) + gamma · y)", "(z + v) + gamma · x)"),
    ],
)
def test_coq_rejects_another_algorithm(checked, coq, tmp_path, right, wrong):
    folder, _ = checked
    prelude = (folder / "Prelude.v").read_text()
    assert prelude.count(right) == 1
    (tmp_path / "Prelude.v").write_text(prelude.replace(right, wrong))
    for name in ("Tactics.v", "Blocks.v"):
        shutil.copy(folder / name, tmp_path)
    assert [coq.compile(tmp_path, name).returncode for name in ("Prelude.v", "Tactics.v")] == [0, 0]
    assert "field" in coq.compile(tmp_path, "Blocks.v").stderr  # which `block` and `det` rest on
    for name in ("claim_fixed_point_form", "claim_t_averaged", "claim_descent", "claim_fix_t"):
        assert is_rejected(coq, tmp_path, theorem(folder, name)), name


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("claim_block", "1 - mu * t *", "1 + mu * t *"),
        ("claim_det", "(1 - gamma) *", "(1 + gamma) *"),
        ("claim_vertex_form", "4 * theta ^ 2", "2 * theta ^ 2"),
        ("claim_a_bound", "4 * Rabs (eta - eta')", "1 / 4 * Rabs (eta - eta')"),
    ],
)
def test_coq_rejects_another_printed_formula(checked, coq, name, right, wrong):
    folder, _ = checked
    text = " ".join(theorem(folder, name).split())
    statement, _, proof = text.partition("Proof.")
    assert right in statement
    assert not is_rejected(coq, folder, text, "Tactics Blocks")
    assert is_rejected(coq, folder, f"{statement.replace(right, wrong, 1)}Proof.{proof}", "Tactics Blocks")


def test_the_manual_lists_what_is_replayed(claims):
    section = (Path(__file__).parents[2] / "docs" / "verify.md").read_text().partition("\n## Replayed\n")[2]
    rows = re.findall(r"^\| (\w[^|]*?) \| (\d+) \| (.*) \|$", section, re.MULTILINE)
    listed = {title: re.findall(r"`([\w-]+)`(°?)", names) for title, _, names in rows}
    assert [int(count) for _, count, _ in rows] == [len(names) for names in listed.values()]

    def kind(claim):
        return "Whole" if claim["whole"] else "Steps" if claim["coq"] else "Nothing"

    expected = {title: [] for title in ("Whole", "Steps", "Nothing")}
    for name, claim in claims.items():
        expected[kind(claim)].append((name, "°" * bool(claim["smt"])))
    assert listed == expected
