"""The tables and figures of the paper's section 4: their numbers, and the cells digit for digit."""

from collections.abc import Iterator
from dataclasses import dataclass

# What the reader of the PDF sees for each label of the source. A test holds these to the source.
PRINTED_NAMES = {
    "tab:subspaces-predicted": "Table 1",
    "tab:subspaces-iter": "Table 2",
    "tab:ball-line-iter": "Table 3",
    "tab:cs-p-gcarp": "Table 4",
    "tab:cs-real-iter": "Table 5",
    "fig:ratecmp-gcarp": "Figure 1",
    "fig:subspaces-traj": "Figure 2",
    "fig:subspaces-curves": "Figure 3",
    "fig:cs-toy": "Figure 4",
    "fig:cs-real": "Figure 5",
    **{f"fig:CS-{number}": f"Figure 5 ({letter})" for number, letter in enumerate("abcd", 1)},
}
PANELS = {"Figure 3": "abcd", "Figure 4": "ab", "Figure 5": "abcd"}

DASH = "–"
"""Printed in place of a mean when at least one run reached the cap."""


@dataclass(frozen=True)
class PrintedTable:
    """One line of cells for each method, with one cell for each case: an angle, a tolerance or a problem."""

    cases: tuple[str, ...]
    lines: dict[str, str]
    methods_are_rows: bool
    averaged_over: int = 1
    """How many runs each printed number is the mean of."""

    def cells(self, method: str) -> Iterator[tuple[str, str]]:
        """Each case with what is printed for it."""
        return zip(self.cases, self.lines[method].split(), strict=True)

    def place(self, method: str, case: str) -> tuple[str, str]:
        """The row and the column in which the paper has this cell."""
        return (method, case) if self.methods_are_rows else (case, method)


TABLES = {
    "tab:subspaces-predicted": PrintedTable(
        cases=("5°", "10°", "15°", "20°"),
        lines={
            "MAP": "0.9924 0.9698 0.9330 0.8830",
            "DR": "0.9962 0.9848 0.9659 0.9397",
            "CARPA-opt(γ)": "0.9056 0.7988 0.6830 0.5967",
            "gCARPA-opt(γ)": "0.9894 0.9578 0.9062 0.8362",
            "gCARPA-grid best": "0.9064 0.7999 0.6840 0.5788",
        },
        methods_are_rows=True,
    ),
    "tab:subspaces-iter": PrintedTable(
        cases=("10°", "20°", "45°", "60°"),
        lines={
            "DR": "1532 400 74 39",
            "CARPA-opt(γ)": "112 54 48 35",
            "gCARPA-opt(γ)": "505 131 21 18",
            "gCARPA-grid best": "111 54 21 16",
        },
        methods_are_rows=True,
    ),
    "tab:ball-line-iter": PrintedTable(
        cases=("1e-4", "1e-6", "1e-8", "1e-10"),
        lines={
            "DR": "24 169 711 1036",
            "ns-DR": "15 21 28 35",
            "MAP": f"292 6293 9997 {DASH}",
            "GRAP": "178 4499 9947 9992",
            "CARPA": "103 3028 9142 9810",
            "ns-CARPA": "62 231 499 727",
            "gCARPA": "24 169 711 1036",
            "ns-gCARPA": "63 199 411 558",
        },
        methods_are_rows=False,
        averaged_over=10_000,
    ),
    "tab:cs-real-iter": PrintedTable(
        cases=("1", "2", "3", "4"),
        lines={
            "DR": "204 266 442 265",
            "ns-DR": "241 265 502 266",
            "MAP": "281 298 923 210",
            "GRAP": "77 84 307 45",
            "CARPA": "46 56 297 56",
            "ns-CARPA": "135 146 232 66",
            "gCARPA": "46 56 99 47",
            "ns-gCARPA": "146 169 450 119",
        },
        methods_are_rows=False,
    ),
}

# Cells that are known to differ. This changes no verdict: it only tells a new difference from an old one.
KNOWN_DIFFERENCES: dict[tuple[str, str], tuple[str, ...]] = {
    ("tab:subspaces-predicted", "CARPA-opt(γ)"): ("20°",),
    ("tab:subspaces-predicted", "gCARPA-opt(γ)"): ("5°", "10°", "15°", "20°"),
    ("tab:subspaces-predicted", "gCARPA-grid best"): ("5°", "10°", "15°", "20°"),
    ("tab:subspaces-iter", "CARPA-opt(γ)"): ("20°", "45°", "60°"),
    # At 10° and 20° about one start in fifty is as fast as printed, so the verdict depends on the sample.
    ("tab:subspaces-iter", "gCARPA-opt(γ)"): ("10°", "20°", "60°"),
    ("tab:subspaces-iter", "gCARPA-grid best"): ("10°", "20°", "60°"),
}
