import re
import subprocess
import sys
import textwrap
from dataclasses import dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from carpa_theory import reports
from carpa_theory.reports import (
    Badge,
    Bullets,
    Chain,
    Code,
    Displayed,
    Document,
    Equation,
    Excerpt,
    Fields,
    Figure,
    Heading,
    Step,
    Strong,
    Table,
    Theorem,
    Verbatim,
    as_latex,
    as_markdown,
    as_notebook,
    math,
    prose,
)

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
AWKWARD = "".join(map(chr, range(1, 128))) + r" \input{secret} $x$ ^^5c --a γ₊ ≤ x²⁰ Fält 漢 ]"


def everywhere(text):
    return [
        Heading(text), text, Strong(text), Code(text), Bullets([text]), Fields([(text, text)]),
        Table([text, "b"], [["a", text], [text, Code(text)]], caption=text, notes=[text]),
        Theorem(text, text, text), Verbatim(text), Excerpt(text, 1, 3),
        Figure(text, text, label=text, floating=True),
        Equation(text, label=text), Chain("x", [Step("=", "y", text)]),
    ]  # fmt: skip


def test_the_example_of_the_docstring_runs_and_loads_nothing_heavy():
    example = textwrap.dedent(reports.__doc__.split("\n\n")[1])
    check = "assert not {'numpy', 'sympy', 'matplotlib', 'rich'} & sys.modules.keys()"
    script = f"import sys\nfrom carpa_theory.reports import *\n{example}\n{check}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_latex_fits_the_page_and_a_table_runs_over_pages(sampler, pdflatex):
    log = pdflatex(as_latex(sampler))
    assert "Overfull" not in log
    assert re.search(r"\([4-9] pages", log)
    assert set(re.findall(r"/(\w+)/\w+/\w+\.pfb", log.replace("\n", ""))) == {"amsfonts"}


def test_a_fragment_needs_only_what_it_says(sampler, pdflatex):
    fragment = as_latex(sampler, fragment=True)
    packages = re.fullmatch(r"% This is a fragment.*(\\usepackage\{.*\})\.", fragment.splitlines()[0])[1]
    log = pdflatex(f"\\documentclass{{article}}{packages}\\begin{{document}}\n{fragment}\n\\end{{document}}")
    assert "Overfull" not in log


def test_text_stays_text_in_latex(pdflatex):
    source = as_latex(Document([everywhere(text) for text in (AWKWARD, "*a", "[a]", "")], AWKWARD, AWKWARD))
    assert r"\input" not in source
    pdflatex(source)


def test_equations_in_a_row_are_aligned_if_they_fit():
    short, long = Equation(math("a"), 1), Equation(math("b"), math(" + ".join("x" * 40)))
    assert "a&=1 \\\\\na&=1\n" in as_latex([short, short])
    assert "align" not in as_latex([short, long])


def read_back(markdown):
    """The kinds of block, and the text, that a Markdown reader finds."""
    tokens = MARKDOWN.parse(markdown)
    inside = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inside} <= {"text"}
    return {token.tag for token in tokens} - {""}, [child.content for child in inside]


@given(st.text("ab1 \\`*_{}[]()<>#+-=.!|$&~:;", min_size=1, max_size=14).map(str.strip).filter(bool))
def test_text_stays_text_in_markdown(text):
    assert read_back(as_markdown(text)) == ({"p"}, [text])
    assert read_back(as_markdown(Bullets([text]))) == ({"ul", "li", "p"}, [text])
    assert read_back(as_markdown(Table([text], [[text]])))[1] == [text, text]


def test_a_markdown_reader_that_knows_no_mathematics_leaves_formulas_alone():
    formula = math(r"‖x‖_1^* < |y|\,\{z\}_{a} + M_{i}^*[a](b) \begin{pmatrix} a \\ b \end{pmatrix}")
    written = as_markdown(formula)
    assert read_back(as_markdown(Table([formula], [[formula]])))[1] == [written, written]


def test_verbatim_lines_cannot_end_their_fence():
    (token,) = MARKDOWN.parse(as_markdown(Verbatim("a\n```\n  b")))
    assert token.content == "a\n```\n  b\n"


def test_rows_of_unequal_length_are_a_fault():
    with pytest.raises(ValueError, match="cells"):
        as_markdown(Table(["a", "b"], [["only one"]]))


def test_a_notebook_gets_colours_and_the_picture_itself(tmp_path):
    (tmp_path / "plot.png").write_bytes(b"picture")
    written = as_notebook([Badge("refuted"), "$5 and $6", Figure(tmp_path / "plot.png")])
    assert 'color: #d9412e">refuted' in written and "base64,cGljdHVyZQ==" in written and "$" not in written


def test_an_object_shows_its_document():
    @dataclass(frozen=True)
    class Result(Displayed):
        rate: int

        def document(self):
            return Document(prose("The rate is $ξ = #1$.", self.rate))

    text, markdown = "The rate is ξ = 0.", r"The rate is $\xi = 0$."
    assert (str(Result(0)), Result(0)._repr_markdown_()) == (text, markdown)
    assert Result(0)._repr_mimebundle_() == {"text/plain": text, "text/markdown": markdown}
