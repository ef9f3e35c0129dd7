"""How a result shows itself: in one line at a prompt, and as a small table in a notebook."""

from html import escape


class Tabled:
    def _rows(self) -> list[tuple[str, str]]:
        """Names and values, for the eye."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        row = '<tr><th>{}</th><td style="text-align:left">{}</td></tr>'
        return f"<table>{''.join(row.format(name, escape(value)) for name, value in self._rows())}</table>"


def rate_text(rate: float, gap: float) -> str:
    """A rate that would round to 1 is given by its gap."""
    return f"1 - {gap:.4g}" if 0 < gap < 1e-4 else f"{rate:.6g}"
