"""The paper's theorems and sections, as the reader of its PDF sees them.

The numbers follow from the source's `\\newtheorem` lines, and a test holds them to it. Those of equations
depend on a style file that is not published, so an equation goes by the theorem around it.
"""

import re

# For each section, what it holds: a printed name, and the labels that are in it or in its proof.
CONTENTS: dict[str, dict[str, str]] = {
    "Section 1.1": {"Section 1.1": "sec:introduction"},
    "Section 2": {
        "Section 2": "sec:maths_bg",
        "Definition 1": "def:nonexpansive-operator",
        "Definition 3": "def:projection",
        "Definition 4": "def:relaxed-reflection",
        "Remark 1": "rem:reflection-subspace-identity",
        "Proposition 2.1": "",
        "Fact 2.1": "",
        "Theorem 2.1": "",
    },
    "Section 3.1": {"Section 3.1": "eq:G-def", "Remark 2": "rem:relations"},
    "Section 3.2": {
        "Lemma 3.1": "lem:fix-apy",
        "Lemma 3.2": "lem:fix-mixture",
        "Proposition 3.1": "prop:fix-gen",
        "Remark 3": "rem:gamma-role",
        "Theorem 3.1": "th:avg-and-conv-gcarp",
        "Remark 4": "rem:asymp-reg",
    },
    "Section 3.3": {
        "Section 3.3": "sec:gcarp-opt eq:PX-PY-principal-gcarp2",
        "Theorem 3.2": "th:FGCARPgammamu-rewrite eq:Mi-gcarp2 eq:scalar-gcarp2 eq:eigs-Mi-gcarp2 "
        "eq:Delta-i-vertex eq:tau-deltamin",
        "Remark 5": "",
        "Theorem 3.3": "th:gcarp-minimax-gamma eq:wpsi2-minimax eq:endpoint-worst2-minimax "
        "eq:gamma-star2-minimax eq:rho-star2-minimax eq:rho2-det-minimax eq:det-affine-minimax",
    },
    "Section 3.4": {
        "Section 3.4": "eq:fp-nsfull",
        "Remark 6": "rmk:nsfull-updates",
        "Lemma 3.3": "lem:avg-fix-limit",
        "Lemma 3.4": "lem:perturb-bounds",
        "Proposition 3.2": "prop:conv-nsfull",
        "Remark 7": "rmk:conv-nsfull-suff",
    },
    "Section 4.1": {"Section 4.1": "eq:stop-criteria"},
    "Section 4.2.1": {"Section 4.2.1": "subsubsec:subspaces-predicted"},
}

_SECTION_OF = {name: section for section, names in CONTENTS.items() for name in names}
_NAME_OF = {x: name for names in CONTENTS.values() for name, labels in names.items() for x in labels.split()}
_NAME = re.compile(r"[A-Z][a-z]+ [\d.]+")
_SHORT = {"thm": "theorem", "th": "theorem", "prop": "proposition", "lem": "lemma", "rem": "remark"}
_SHORT |= {"def": "definition", "sec": "section", "§": "section"}


def cite(label: str, detail: str = "") -> str:
    """ "Theorem 3.3 (ii)" or "Lemma 3.4, proof". A `detail` that starts with a name stands alone."""
    if _NAME.match(detail):
        return detail
    return _NAME_OF[label] + (detail and (" " if detail.startswith("(") else ", ") + detail)


def section_of(where: str) -> str:
    return _SECTION_OF[_NAME.findall(where)[0]]


def _parts(name: str) -> list[str]:
    return [_SHORT.get(part, part) for part in re.findall(r"§|[a-z]+|\d+", name.lower())]


def is_within(where: str, name: str) -> bool:
    """Whether a place is the one that a user names, or lies in it: "thm 3.3(ii)", "Section 3"."""
    wanted = _parts(name)
    is_numbered = len(wanted) > 1 and wanted[1].isdigit()
    places = (where, section_of(where))
    # A section holds its subsections, but "Theorem 3" is no name for Theorem 3.1.
    return is_numbered and any(
        parts[: len(wanted)] == wanted
        and (wanted[0] == "section" or not "".join(parts[len(wanted) :][:1]).isdigit())
        for parts in map(_parts, places)
    )
