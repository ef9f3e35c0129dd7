"""What the words around a formula say of it: that it is set, supposed, denied, or to be solved."""

import re

from carpa_theory.tex.source.displays import Math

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
)
_PLANS = _words("will|shall|later|afterwards|eventually|strategy|plan|idea")
_GLOBAL = _words("throughout(?! (this|the) (sub)?(section|proof))|from now on|henceforth|in what follows")
_ANNOUNCES = _words("now|next|first|turn|treat|study|begin|start|case|specialis?z?e")
_CARRIES_ON = re.compile(r"\s*(then|here|there|in (this|that) case|hence|thus|so)\b", re.IGNORECASE)
_QUALIFIES = _words("if|when|whenever|for|at|provided|as long as")
_CONCLUDES = _words("which|so|hence|thus|therefore|is|are|gives|vanishes")
_RESULT = _words("then|hence|thus|therefore|so that|have|get|obtain|implies|gives|yields|show|prove|follows")
_CONDITIONS = _words("if|when|whenever|unless|case|provided|iff|otherwise|at")
_DENIALS = re.compile(
    r"\b(unless|except|excluding|not|never|than|instead of|unlike|apart from)\b[^,;:$§]*$", re.I
)
_FREES = _words("let|all|any|every|each|arbitrary|given|some|exists?|fix")
_TO_SOLVE = _words(
    r"solv\w+|solutions?|roots?|satisf\w+|such that|iff|only if|conditions?(?! number)|constraints?|requir\w+"
    r"|impos\w+|demand\w*|equating|recurrence|recursion|fixed.point|false|wrong|suppose|assum\w+"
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


def is_aside(math: Math) -> bool:
    """It is a step of a plan, as in "we shall differentiate, and set ρ = 0", and holds nothing fixed."""
    return bool(_PLANS.search(math.position.lead[-2 * _NEAR :]))


def lasts(math: Math) -> bool:
    """It is laid down for what follows, and is not just one case that is mentioned."""
    if math.position.sentence.heads:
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


def is_to_solve(math: Math) -> bool:
    """It is a condition, and is not meant to hold for all values."""
    clause = re.split(r"\b(?:then|hence|thus|therefore)\b", _lead(math))[-1]
    return bool(_TO_SOLVE.search(clause) or _ASKS_FOR.search(clause.rpartition(",")[2][-30:]))


def explains(later: Math, math: Math) -> bool:
    """Whether `later` is the same display, or is in a "where" that follows it."""
    return later is math or (
        later.explains and later.displays_before == math.displays_before + math.is_display
    )


def has_lapsed(there: Math, here: Math) -> bool:
    """Whether the section, proof or example that holds `there` has ended before `here`."""
    return here.position.sentence.number > there.position.stretch.last_sentence
