"""The outline of a run beside the player, and the Python of the paper's algorithms beside that."""

import inspect
import re
from functools import cache

from lwfcore.learning import PC_ALGORITHMS, Phase, Result
from lwfcore.learning.pc_like import textbook

_KEYS = {"1": "start", "2": "level", "4": "subset", "5": "test", "6": "remove", "7": "remove", "12": "poll"}
_KEYS |= {"13": "poll", "14": "vote", "15": "orient", "19": "pattern", "3, line 4": "freeze"}


def pseudocode(result: Result) -> tuple[tuple[str, int, str], ...]:
    """Each line's key, indent and text."""
    settings, phases = result.settings, result.trace.phases
    lines = [("start", 0, f"start H as the {result.start} graph")]
    lines += [(p.key or p.title, 0, p.title) for p in phases if isinstance(p, Phase) and p.key not in ("FDR", "h-star")]
    if result.trace.levels or settings.method.voting:
        lines += [
            ("level", 0, "for level i = 0, 1, …"),
            *([("freeze", 1, "freeze every ad(u)")] if settings.method.stable else []),
            ("subset", 1, "for (u, v) in H, and S of size i in ad(u)"),
            ("test", 2, "if u ⊥ v | S"),
            ("remove", 3, "remove u – v and keep S"),
        ]
    lines += [(p.key, 0, "drop edges by the step-up rule") for p in phases if p.key == "FDR"]
    if settings.method.voting:
        rule = "S + w connects u, v" if settings.method.voting == "found" else f"share ≤ {settings.thresholds[0]:g}%"
        lines += [
            ("poll", 0, "for (u, v) not in H, w in ad(u)"),
            ("vote", 1, f"if {rule}: vote u → w"),
            ("orient", 0, f"H* is H, oriented by the {'matched ' * (settings.complex_rule == 'matched')}votes"),
        ]
    return (
        *lines,
        ("pattern", 0, "keep only the arrows of complexes"),
        ("largest", 0, "extend to the largest chain graph"),
        ("summary", 0, "return the pattern"),
    )


def python_of(result: Result) -> tuple[tuple[str, str, str], ...]:
    """The textbook's lines, with their keys and numbers. CPC, MPC and `fdr` share only its skeleton phase."""
    if (settings := result.settings).algorithm not in PC_ALGORITHMS:
        return ()
    return _lines(settings.method.voting == "found" and settings.complex_rule == "paper" and settings.fdr is None)


@cache
def _lines(whole: bool) -> tuple[tuple[str, str, str], ...]:
    parts = (textbook.skeleton, textbook.votes, textbook.h_star, textbook.pc_like)[: 4 if whole else 1]
    source = re.sub(r' *""".*?"""\n', "", "\n".join(map(inspect.getsource, parts)), flags=re.DOTALL)
    lines = (
        re.split("  # (?:line |Algorithm (?=3))|$", line.replace("    ", "  "))[:2] for line in source.splitlines()
    )
    return tuple((_KEYS.get(number, ""), number.replace("3, line 4", "SPC"), code) for code, number in lines)
