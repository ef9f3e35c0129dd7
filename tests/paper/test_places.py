"""Our citations, against the numbers that LaTeX gives the paper's source."""

import re
from collections import Counter

import pytest

from carpa_theory.paper import ledger
from carpa_theory.paper.places import CONTENTS, section_of


@pytest.fixture(scope="module")
def places(paper_source):
    """For each printed name, its section and its text; a theorem's text takes in its proof."""
    source = paper_source.read_text()
    kinds = re.findall(r"\\newtheorem\{(\w+)\}\{(\w+)\}(\[section\])?", source)
    assert len(kinds) == source.count(r"\newtheorem")  # none shares another's counter
    titles, by_section = (
        {kind: title for kind, title, _ in kinds},
        {kind for kind, _, within in kinds if within},
    )
    levels, counts, found = [], Counter(), {}
    marks = rf"\\((?:sub)*)section\{{|\\begin\{{({'|'.join(titles)})\}}"
    for mark in re.finditer(marks, source):
        rest, kind = source[mark.end() :], mark[2]
        if kind:
            prefix = f"{levels[0]}." if kind in by_section else ""
            counts[kind, prefix] += 1
            text = re.match(
                rf".*?\\end\{{{kind}\}}(\s*\\begin\{{proof\}}.*?\\end\{{proof\}})?", rest, re.DOTALL
            )
            name = f"{titles[kind]} {prefix}{counts[kind, prefix]}"
        else:
            depth = len(mark[1]) // 3
            levels = [*levels[:depth], (levels[depth:] or [0])[0] + 1]
            text = re.match(r".*?(?=\\(sub)*section\{|\Z)", rest, re.DOTALL)
            name = f"Section {'.'.join(map(str, levels))}"
        found[name] = f"Section {'.'.join(map(str, levels))}", text[0]
    return found


def test_each_name_is_in_its_section_and_holds_its_labels(places):
    for section, names in CONTENTS.items():
        for name, labels in names.items():
            assert places[name][0] == section
            text = places["Section 1" if name == "Section 1.1" else name][1]  # 1.1 has no label of its own
            assert [label for label in labels.split() if rf"\label{{{label}}}" not in text] == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Section 1.1", "provably optimal rates"),
        ("Proposition 2.1", "Friedrichs angle"),
        ("Fact 2.1", "semisimple"),
        ("Theorem 2.1", "optimal linear rate if and only if"),
        ("Remark 5", "lifting"),
        ("Theorem 3.3", "practical minimax choice"),
        ("Theorem 3.3", "becomes negative for $t$ sufficiently close to $1$"),
        ("Section 4.1", "we stop when both a fixed-point residual and a feasibility residual are small:"),
        ("Section 4.2.1", r"the minimax-optimal $\gamma$"),
    ],
)
def test_what_has_no_label_and_what_we_quote_is_where_we_say(places, name, words):
    assert words in " ".join(places[name][1].split())


def test_each_cited_part_and_proof_exists_and_holds_the_cited_equation(places):
    for claim in ledger.sections():
        name, part, proof = re.fullmatch(r"(\w+ [\d.]+)(?: (\(\w+\)))?(, proof)?", claim.where).groups()
        assert places[name][0] == section_of(claim.where)
        statement, _, argument = places[name][1].partition(r"\begin{proof}")
        text = argument if proof else statement
        if part:
            parts = re.split(r"(?:\\item\[|\\textbf\{|^\s*|For )(\((?:i+|iv)\))", text, flags=re.MULTILINE)
            # What is defined before part (i) serves every part.
            text = parts[0] + parts[parts.index(part) + 1]
        assert text, claim.id
        if claim.label.startswith("eq:") and claim.origin == "paper":
            assert rf"\label{{{claim.label}}}" in text, claim.id
