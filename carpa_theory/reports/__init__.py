r"""What a command says: one model of a document, and one writer for each format. It loads no SymPy or NumPy.

    document = Document(
        title="The double eigenvalue",
        blocks=[
            Heading(prose(r"At $γ_-$")),
            prose(r"The file #1 has $λ^⋆ = #2$, where $ψ = t + \sqrt{t(1 − t)}$.", "my_draft.tex", 1),
            Fields([("Verdict", Badge("refuted")), ("Evidence", ["A paragraph.", Equation(math("x²"), 4)])]),
            Theorem("Theorem 1", prose(r"$T$ is averaged for $β = \frac{(1 + γ)μ}{2} ∈ (0, 1)$.")),
            Proof(Chain(math("‖Tz − z^†‖²"), [Step("≤", math("‖z − z^†‖²"), prose("as $Tz^† = z^†$"))])),
            Excerpt(r"\det M = 1 - \gamma", start=13, end=19, number=36),
            Appendix("All", Table(["Claim", "Steps"], [Divider("Blocks"), [Code("det"), 3]], align="lr")),
        ],
    )
    as_text(document), as_markdown(document), as_latex(document), as_notebook(document)

A command calls `cli.output.print_document`. A result class inherits `Displayed` and defines `document()`.
Pictures are drawn in the style of `plots.py`.

Inlines (`inline.py`). A `str` is always text, and every writer escapes it: users' input, paths and ids go in
as they are. Our own sentences go through `prose`, where dollars enclose LaTeX in which Unicode may be typed;
`math` is the inside of one pair of dollars. Pass values as #1, #2, …, never by an f-string. A SymPy
expression is an inline too. `+` and `joined` run inlines together; `plain_text` gives the string for JSON.

Blocks (`model.py`). Wherever blocks go, an inline is a paragraph and a list is one thing under another.

Streaming. `show` prints each line as soon as it is known. So let `blocks` be a generator, or the `rows` of a
table whose `widths` are given. Such a document can be written once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from carpa_theory.reports.inline import (
        Badge,
        Code,
        Emphasis,
        Inline,
        Link,
        Math,
        Prose,
        Strong,
        Tone,
        joined,
        math,
        plain_text,
        prose,
        spelled,
    )
    from carpa_theory.reports.model import (
        Appendix,
        Block,
        Bullets,
        Chain,
        Content,
        Divider,
        Document,
        Equation,
        Excerpt,
        Fields,
        Figure,
        Heading,
        Paragraph,
        Proof,
        Quote,
        Step,
        Table,
        Theorem,
        Verbatim,
    )
    from carpa_theory.reports.writers.latex import as_latex
    from carpa_theory.reports.writers.markdown import as_markdown
    from carpa_theory.reports.writers.notebook import Displayed, as_notebook
    from carpa_theory.reports.writers.terminal import as_text, show

__all__ = [
    "Appendix", "Badge", "Block", "Bullets", "Chain", "Code", "Content", "Displayed", "Divider", "Document",
    "Emphasis", "Equation", "Excerpt", "Fields", "Figure", "Heading", "Inline", "Link", "Math", "Paragraph",
    "Proof", "Prose", "Quote", "Step", "Strong", "Table", "Theorem", "Tone", "Verbatim", "as_latex",
    "as_markdown", "as_notebook", "as_text", "joined", "math", "plain_text", "prose", "show", "spelled",
]  # fmt: skip

# Loaded on first use: a command waits only for the writer that it needs.
_WRITERS = {"as_text": "terminal", "show": "terminal", "as_markdown": "markdown", "as_latex": "latex"}
_WRITERS |= {"as_notebook": "notebook", "Displayed": "notebook"}


def _load(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name in _WRITERS:
        return getattr(import_module(f"{__name__}.writers.{_WRITERS[name]}"), name)
    inline = import_module(f"{__name__}.inline")
    return getattr(inline if hasattr(inline, name) else import_module(f"{__name__}.model"), name)


if not TYPE_CHECKING:  # or a type checker would take any name
    __getattr__ = _load
