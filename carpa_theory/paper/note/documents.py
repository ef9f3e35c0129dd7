"""Findings as a report in Markdown or LaTeX: the errata in full, then every verdict."""

from collections.abc import Sequence
from itertools import groupby

from carpa_theory.paper.ledger import Finding
from carpa_theory.paper.note.wording import errata, fields, statement, summary
from carpa_theory.reports.text import markdown_table, markdown_text
from carpa_theory.tex.writing.text import latex_prose, latex_text

_TITLE = "Verdicts on the gCARPA paper"
_INTRODUCTION = (
    "The paper is Li, Wei and Zhang, arXiv:2604.17276; the labels are those of its LaTeX source. A proved "
    "claim holds exactly for all admissible values, a checked one has numerical evidence only, and a "
    "refuted one has an exact counterexample. T is one step of Algorithm 1, F the step at μ = 1, M the "
    "block of a principal angle φ with c = cos φ, s = sin φ and t = s², and z† a point of X∩Y."
)
_COLUMNS = ("Verdict", "Claim", "Label", "Statement")
_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,booktabs,longtable}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\setlength{\parindent}{0pt}
\raggedright
\begin{document}"""


def _in_full(findings: Sequence[Finding], detailed: bool) -> list[tuple[str, list[Finding]]]:
    refuted = errata(findings)
    others = [finding for finding in findings if detailed and finding not in refuted]
    return [(title, group) for title, group in (("Errata", refuted), ("Evidence", others)) if group]


def markdown(findings: Sequence[Finding], detailed: bool) -> str:
    parts = [f"# {_TITLE}", markdown_text(_INTRODUCTION), " ".join(summary(findings))]
    for title, group in _in_full(findings, detailed):
        parts.append(f"## {title}")
        for finding in group:
            parts.append(f"### {finding.id} (`{finding.label}`): {finding.verdict}")
            items = (
                f"- **{name}:** " + "  \n  ".join(map(markdown_text, lines))
                for name, lines in fields(finding, findings)
            )
            parts.append("\n".join(items))
    parts.append("## Verdicts")
    for section, members in groupby(findings, lambda finding: finding.section):
        parts += [
            f"### {section}",
            markdown_table(_COLUMNS, ((f.verdict, f.id, f.label, statement(f)) for f in members)),
        ]
    return "\n\n".join(parts)


def _latex_row(finding: Finding) -> str:
    names = rf"{latex_text(finding.id)}\newline{{\footnotesize\texttt{{{latex_text(finding.label)}}}}}"
    verdict = (
        finding.verdict if finding.verdict in ("proved", "checked") else rf"\textbf{{{finding.verdict}}}"
    )
    return rf"{verdict} & {names} & {latex_prose(statement(finding))} \\ \addlinespace[2pt]"


def latex(findings: Sequence[Finding], detailed: bool) -> str:
    lines = [_PREAMBLE, rf"{{\LARGE {_TITLE}}}\par\bigskip", latex_prose(_INTRODUCTION), r"\par\medskip"]
    lines += summary(findings)
    for title, group in _in_full(findings, detailed):
        lines.append(rf"\section*{{{title}}}")
        for finding in group:
            label = rf"\texttt{{{latex_text(finding.label)}}}"
            lines.append(rf"\subsubsection*{{{latex_text(finding.id)} ({label}): {finding.verdict}}}")
            lines.append(r"\begin{description}\setlength{\itemsep}{0pt}\setlength{\parskip}{1pt}")
            for name, texts in fields(finding, findings):
                lines.append(rf"\item[{name}.] " + "\\\\\n".join(map(latex_prose, texts)))
            lines.append(r"\end{description}")
    lines += [r"\section*{Verdicts}", r"\begin{longtable}{@{}L{0.1}L{0.29}L{0.56}@{}}"]
    for section, members in groupby(findings, lambda finding: finding.section):
        lines.append(rf"\midrule\multicolumn{{3}}{{@{{}}l}}{{\textbf{{{latex_prose(section)}}}}} \\*[3pt]")
        lines += map(_latex_row, members)
    return "\n".join([*lines, r"\bottomrule", r"\end{longtable}", r"\end{document}"])
