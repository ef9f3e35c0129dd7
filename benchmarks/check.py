"""`carpa check` starts quickly, takes time in proportion to the length, and refuses runaway input at once."""

import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from benchmarks.measure import best_time, command_time, report
from carpa_theory.drafts.checking import check_file

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
DRAFT = EXAMPLES / "draft.tex"
PAPER_BYTES = 100_000  # the length of the gCARPA paper

# With about as many inline formulas and displays to the page as the paper has.
_PROSE = 9 * r"Each point of the space has exactly one nearest point $y = P_Y(x)$ in a closed convex set. "
_PROSE += r"\[ \|x - y\|^2 \le \half{d} \]" + "\n\n"
_RUNAWAYS = {
    "a macro cycle": r"\def\a{\b}\def\b{\a}\a",
    "a macro that doubles": r"\def\a#1{#1#1}\a\a",
    "an \\input cycle": r"\input{main}",
    "a tower of powers": r"\[\tau=9^{9^{9^9}}\]",
}


def _parts(path: Path) -> tuple[str, str]:
    preamble, _, body = path.read_text().replace(r"\end{document}", "").partition(r"\begin{document}")
    return preamble, body


def _document(papers: int) -> str:
    """For each paper's length, the formulas of both examples three times, and prose for the rest."""
    preambles, bodies = zip(_parts(DRAFT), _parts(EXAMPLES / "steps.tex"), strict=True)
    formulas = 3 * "".join(bodies)
    return "".join(preambles) + papers * (formulas + _PROSE * ((PAPER_BYTES - len(formulas)) // len(_PROSE)))


def _start_up() -> bool:
    command = [sys.executable, "-m", "carpa_theory", "check", str(DRAFT)]
    whole = best_time(lambda: subprocess.run(command, capture_output=True))  # it has a typo, and so fails
    ratio = whole / command_time(sys.executable, "-c", "import sympy")
    print(f"the example draft: {whole:.2f} s")
    return report("time for the example draft over that for `import sympy`", ratio, at_most=5)


def _time(path: Path, source: str) -> float:
    path.write_text(source)
    return best_time(lambda: check_file(path), repeats=3)


def _time_to_refuse(path: Path, source: str) -> float:
    def refuse() -> None:
        with suppress(ValueError):
            check_file(path)
            raise AssertionError(f"{source} was not refused")

    path.write_text(source)
    return best_time(refuse, repeats=3)


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "main.tex"
        # The best of several runs leaves out the derivations and proofs, which are made once.
        one, ten = (_time(path, _document(papers)) for papers in (1, 10))
        print(f"one paper's length: {one:.2f} s; ten: {ten:.2f} s")
        met = [_start_up(), report("time for ten papers' length over that for one", ten / one, at_most=13)]
        for what, source in _RUNAWAYS.items():
            ratio = _time_to_refuse(path, source) / one
            met.append(report(f"time to refuse {what} over that for one paper", ratio, at_most=2))
    return all(met)
