"""A document as the output of a notebook's cell.

It is Markdown and not HTML, since only there do Jupyter, Colab and VS Code all set mathematics.
"""

import base64
import re
from pathlib import Path

from carpa_theory.reports.inline import Tone
from carpa_theory.reports.model import Content, Document, as_document
from carpa_theory.reports.writers.markdown import Markdown
from carpa_theory.reports.writers.terminal import PIPED_WIDTH, as_text

_COLOURS = {Tone.GOOD: "#2e8b57", Tone.OPEN: "#b8860b", Tone.BAD: "#d9412e"}  # on white and on black
_PICTURES = {".png": "image/png", ".svg": "image/svg+xml"}


class _Notebook(Markdown):
    top_level = 3  # a result must not outshout the notebook's own headings

    def escaped(self, text: str) -> str:
        # MathJax reads the finished page, where an escape is gone; it does not look across a tag.
        apart = {r"\$": "<span>&#36;</span>", r"\\": "<span>&#92;</span>"}
        return re.sub(r"\\.", lambda sign: apart.get(sign[0], sign[0]), super().escaped(text))

    def coloured(self, text: str, tone: Tone) -> str:
        return f'<span style="color: {_COLOURS[tone]}">{text}</span>'

    def source(self, path: str) -> str:
        """The picture itself, so that it is saved with the notebook."""
        file = Path(path)
        if file.suffix not in _PICTURES or not file.is_file():
            return super().source(path)
        return f"data:{_PICTURES[file.suffix]};base64,{base64.b64encode(file.read_bytes()).decode()}"


def as_notebook(document: Document | Content) -> str:
    return _Notebook().document(as_document(document))


class Displayed:
    """Inherit from this and define `document`: `print` and a notebook then show that document."""

    def document(self) -> Document:
        raise NotImplementedError

    def __str__(self) -> str:
        return as_text(self.document())

    def _repr_markdown_(self) -> str:
        return as_notebook(self.document())

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        """Without this a notebook would store a dataclass's whole repr beside the Markdown."""
        return {"text/plain": as_text(self.document(), PIPED_WIDTH), "text/markdown": self._repr_markdown_()}
