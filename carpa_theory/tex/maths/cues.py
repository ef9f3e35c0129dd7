"""What the words around a formula say of it: that it is set, supposed, denied, or to be solved."""

import re

from carpa_theory.tex.source.displays import Math, Row
from carpa_theory.tex.source.tokens import text_of

_NEAR = 200  # characters before a formula in which a word still bears on it


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b({pattern})\b", re.IGNORECASE)


_SETS = _words(
    "let|letting|set|setting|put|putting|fix|fixing|take|taking|choose|choosing|define[ds]?|defining|denotes?"
    "|denoting|write|writing|where|with(?! respect)|recall|assume|suppose|consider|throughout|from now on"
    "|updates?|iterations?|iterates?|given by"
)
_LASTING = _words(
    "let|set|put|fix|take|choose|assume|suppose|consider|restrict|throughout|from now on|henceforth"
    "|speciali[sz]e|in this (sub)?section|in what follows"
)
_DEFINES = _words("let|put|set|write|writing|define|denote|abbreviate|where")
_GOES_ON = re.compile(r" (throughout|everywhere|from now on|in what follows|in this (sub)?section|below)\b")
_PLANS = _words("will|shall|later|afterwards|eventually|strategy|plan|idea")
_GLOBAL = _words("throughout(?! (this|the) (sub)?(section|proof))|from now on|henceforth|in what follows")
_ANNOUNCES = _words("now|next|first|turn|treat|study|begin|start|case|specialis?z?e")
_CARRIES_ON = re.compile(
    r"\s*(then|here|there|in (this|that) case|hence|thus|so|therefore|consequently|moreover)\b", re.IGNORECASE
)
_SUBSTITUTES = _words("setting|putting|taking|choosing|fixing|letting|assuming|substituting")
_IN_PASSING = re.compile(
    r"\b(including|near|around|close to|between|beyond|from|while|(al)?though|even( for| if| at)?"
    r"|such as|like|e\.g\.,?)( the case)? (\$(,| and| to) )*$",
    re.IGNORECASE,
)
_CONTRASTS = _words("whereas|while|but|however|always|itself")
_REMARK = re.compile(r"\((?!that is)[^()]*\b(which|is|reduces|recovers?|gives)\b[^()]*$")
_OF_OTHERS = re.compile(r"\b(in (his|her|their)|(experiments?|simulations?|figures?|plots?))\b", re.I)
_POSES = re.compile(
    r"\b(solve|solving|iff|only if|if|when|whenever|such that|conditions?|setting|impos\w+|requir\w+( that)?)"
    r"( the equation)?[ ,:]*$",
    re.IGNORECASE,
)
_REJECTS = _words("(false|wrong|not true|incorrect) that|mistaken?(ly)?|erroneous(ly)?|incorrectly|wrongly")
_ANY_BEFORE = re.compile(
    r"\b(every|all|any|each|arbitrary|general|other)"
    r"( (real|positive|fixed|values? of|choices? of|step.?sizes?|step|parameters?|angles?))* (\$(,| and) )*$",
    re.IGNORECASE,
)
_ANY_AFTER = re.compile(
    r"((,| and) \$)* ((be|is|are) (now )?(an? )?(any|arbitrary|free|general)|var(y|ies))\b"
)
_BY_CASES = re.compile(r"\\(text|mbox|textrm) ?\{ ?(if|when|otherwise|else|for (even|odd))\b")
_QUALIFIES = _words("if|when|whenever|for|at|provided|as long as")
_CONCLUDES = _words("which|so|hence|thus|therefore|is|are|gives|vanishes")
_RESULT = _words("then|hence|thus|therefore|so that|have|get|obtain|implies|gives|yields|show|prove|follows")
_CONDITIONS = _words("if|when|whenever|unless|case|provided|iff|otherwise|at")
_DENIALS = re.compile(
    r"\b(unless|except|excluding|not|never|than|instead of|unlike|apart from)\b[^,;:$§]*$", re.I
)
_FREES = _words("let|all|any|every|each|arbitrary|given|some|exists?|fix")
_TO_SOLVE = _words(
    r"solv\w+|solutions?|roots?|modulo|orthogonality|such that|iff|only if|conditions?(?! number)"
    r"|constraints?|requir\w+|impos\w+|demand\w*|equating|recurrence|recursion|fixed.point"
    r"|up to|first.order|false|wrong|suppose|assum\w+"
)
_ASKS_FOR = _words(
    r"so that|if|whenever|when|must|want|need|seek|determined?|defined|chosen?|choosing|fails?|not"
)


def _lead(math: Math) -> str:
    """Its sentence up to it, from the display before it on."""
    return math.position.lead[-_NEAR:].rpartition("§")[2]


def _clause(math: Math) -> str:
    """What leads up to it after the last "then" or "we have": what follows those is a result."""
    return _RESULT.split(_lead(math))[-1]


def sets(math: Math) -> bool:
    return bool(_SETS.search(_clause(math)))


def defines(math: Math) -> bool:
    return bool(_DEFINES.search(_clause(math))) and not is_conditional(math)


def is_aside(math: Math) -> bool:
    """It is a step of a plan, as in "we shall differentiate, and set ρ = 0", and holds nothing fixed."""
    return bool(_PLANS.search(math.position.lead[-2 * _NEAR :]))


def lasts(math: Math) -> bool:
    """It is laid down for what follows, and is not just one case that is mentioned."""
    if math.position.sentence.heads or _GOES_ON.match(math.position.trail[:30]):
        return True
    return bool(_LASTING.search(_clause(math))) and not re.search(r"\b(if|when)\b", _lead(math), re.I)


def is_global(math: Math) -> bool:
    return math.position.sentence.heads == "document" or bool(_GLOBAL.search(math.position.sentence.text))


def announces(math: Math) -> bool:
    """Its sentence only says that this case is next: "We turn to β = 1." """
    is_last = not re.search("[A-Za-z]{4}", math.position.trail[:_NEAR])
    return is_last and bool(_ANNOUNCES.search(math.position.lead[-_NEAR:]))


def carries_on(math: Math) -> bool:
    """Its sentence stays with the case of the one before."""
    return bool(_CARRIES_ON.match(math.position.sentence.text))


def qualifies(math: Math) -> bool:
    """Coming after a formula, it says when that holds."""
    return bool(_QUALIFIES.search(_lead(math))) and not _CONCLUDES.search(_lead(math))


def is_conditional(math: Math) -> bool:
    """It speaks of one case, and so holds for its own sentence only."""
    return (bool(_CONDITIONS.search(_lead(math))) and not math.is_display) or denies(math)


def denies(math: Math) -> bool:
    return bool(_DENIALS.search(_lead(math)[-40:]))


def frees(math: Math) -> bool:
    """Its symbol stands for any element of a set from here on, whatever it was before."""
    return bool(_FREES.search(_lead(math)[-40:]))


def is_any(math: Math) -> bool:
    """ "For every β", "let β be arbitrary"."""
    position = math.position
    return bool(_ANY_BEFORE.search(position.lead[-60:]) or _ANY_AFTER.match(position.trail[:60]))


def is_observed(math: Math) -> bool:
    """ "Since β < 1" recalls what holds, and assumes nothing new."""
    return bool(re.search(r"\b(since|because|as|note that|recall that) $", _lead(math)[-15:], re.IGNORECASE))


def substitutes(math: Math) -> bool:
    """ "Setting β = 1, …" may go on for some sentences."""
    return bool(_SUBSTITUTES.search(_clause(math)))


def is_one_of_several(math: Math) -> bool:
    """ "β = 1 or β = 2"."""
    return math.position.lead.endswith("$ or ") or math.position.trail.startswith((" or $", ", or $"))


def is_by_cases(math: Math, row: Row) -> bool:
    """It is said to hold for some indices only."""
    return bool(
        _BY_CASES.search(text_of(row.tokens[-100:]))
        or re.match(r",? (for|if|when) (even|odd|\$ (is )?(even|odd))\b", math.position.trail[:30])
    )


def is_in_passing(there: Math, here: Math) -> bool:
    """The words mention the case `there`, but do not put the formula `here` under it."""
    lead, trail = _lead(there), there.position.trail[:_NEAR]
    if _IN_PASSING.search(lead[-40:]) or is_one_of_several(there) or (_REMARK.search(lead) and ")" in trail):
        return True
    if there.position.sentence is not here.position.sentence:
        return bool(_OF_OTHERS.search(lead + trail.partition("§")[0])) and not is_global(there)
    between = here.position.lead[there.position.offset :]
    return bool(_CONTRASTS.search(between)) and not (lasts(there) or between.startswith("$ but $"))


def is_posed(math: Math) -> bool:
    """The very words before it make it a condition: "solving", "if and only if"."""
    return bool(_POSES.search(_lead(math)[-40:]))


def is_rejected(math: Math) -> bool:
    return bool(_REJECTS.search(_clause(math)))


def is_to_solve(math: Math, expands_norms: bool = False) -> bool:
    """It is a condition, and is not meant to hold for all values. Iterates "satisfy" identities too."""
    clause = re.split(r"\b(?:then|hence|thus|therefore)\b", _lead(math))[-1]
    is_asked = bool(_TO_SOLVE.search(clause) or _ASKS_FOR.search(clause.rpartition(",")[2][-30:]))
    return is_asked or is_rejected(math) or ("satisf" in clause.lower() and not expands_norms)


def explains(later: Math, math: Math) -> bool:
    """Whether `later` is the same display, or is in a "where" that follows it."""
    return later is math or (
        later.explains and later.displays_before == math.displays_before + math.is_display
    )


def has_lapsed(there: Math, here: Math) -> bool:
    """Whether the section, proof or example that holds `there` has ended before `here`."""
    return here.position.sentence.number > there.position.stretch.last_sentence


def is_in_subsection(there: Math, here: Math) -> bool:
    """Whether `there` is in the opening of a section, and `here` still in that section."""
    whole = there.position.stretch.whole
    return whole is not None and here.position.sentence.number <= whole.last_sentence


def may_have_lapsed(there: Math, here: Math) -> bool:
    """Whether the item, footnote or headed paragraph that holds `there` has ended before `here`."""
    minor = there.position.minor
    is_left = minor is not None and minor is not here.position.minor
    return is_left and minor is not None and here.position.sentence.number > minor.last_sentence
