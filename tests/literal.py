"""The yardstick for the batched learner: `textbook.py`, with the rules that it leaves out written just as slowly.

Fisher's z and the search for complexes are written again here, so that they share no code with what they check.
"""

from itertools import combinations, permutations
from math import atanh, log, sqrt

import numpy as np
from scipy.stats import norm

from lwfcore.learning.pc_like import textbook


def fisher_z(frame, alpha):
    names, correlation, n = list(frame.columns), np.corrcoef(frame.to_numpy().T), len(frame)

    def ask(u, v, given):
        if n - len(given) - 3 <= 0:
            return None, None
        places = [names.index(name) for name in (u, v, *given)]
        precision = np.linalg.inv(correlation[np.ix_(places, places)])
        r = np.clip(-precision[0, 1] / sqrt(precision[0, 0] * precision[1, 1]), -1 + 1e-7, 1 - 1e-7)
        log_p = log(2) + norm.logsf(sqrt(n - len(given) - 3) * abs(atanh(r)))
        return bool(log_p >= log(alpha)), -log_p

    return ask


def majority_votes(ad, ask, thresholds, max_depth):
    cast, unsure, (low, high) = {}, set(), thresholds
    for u, v in permutations(ad, 2):
        if v in ad[u]:
            continue
        sizes = range(len(ad) if max_depth is None else max_depth + 1)
        sets = {frozenset(s) for end in (u, v) for size in sizes for s in combinations(ad[end], size)}
        sets = [s for s in sets if ask(u, v, s)[0]]
        for w in ad[u]:
            answers = [(True, 0) if w in s else ask(u, v, s | {w}) for s in sets]
            answers = [answer for answer in answers if answer[0] is not None]
            share = 100 * sum(independent for independent, _ in answers) / len(answers) if answers else None
            if share is not None and share <= low:
                cast[u, w, v] = max(strength for _, strength in answers)
            elif share is None or share < high:
                unsure.add(frozenset((u, w)))
    return cast, unsure


def h_star(ad, cast):
    voted = {(u, w) for u, w, _ in cast}
    return textbook.h_star(ad, cast).arrows, {frozenset(edge) for edge in voted if edge[::-1] in voted}


def form_complex(ad, arrows, u, w, v, z):
    if u == v or v in ad[u]:
        return False
    if w == z:
        return True
    if z in ad[u] or w in ad[v]:
        return False

    def leads_to_z(path):
        for node in ad[path[-1]]:
            if node in path or (node, path[-1]) in arrows or (path[-1], node) in arrows:
                continue
            if node == z or (node not in ad[u] and node not in ad[v] and leads_to_z([*path, node])):
                return True
        return False

    return leads_to_z([w])


def pattern(ad, arrows):
    return {(u, w) for u, w in arrows if any(form_complex(ad, arrows, u, w, v, z) for v, z in arrows)}


def learn(order, ask, algorithm, complex_rule="paper", max_depth=None):
    thresholds = {"cpc": (0, 100), "mpc": (30, 60)}.get(algorithm.removeprefix("stable-"))
    made, depth = [], len(order) if max_depth is None else max_depth

    def noted(u, v, given):
        made.append((len(given), u, v, frozenset(given)))
        return ask(u, v, given)

    ad, sets = textbook.skeleton(order, noted, algorithm == "spc" or algorithm.startswith("stable"), depth)
    sepsets = {frozenset(ends): frozenset(given) for ends, given in sets.items()}
    cast, unsure = (
        majority_votes(ad, ask, thresholds, max_depth) if thresholds else (textbook.votes(ad, sets, ask), set())
    )
    ambiguous = unsure - {frozenset((u, w)) for u, w, _ in cast}
    arrows, conflicts = h_star(ad, cast)
    if complex_rule == "matched":
        kept = {
            (u, w, v): strength
            for (u, w, v), strength in cast.items()
            if any((v, z, u) in cast and form_complex(ad, arrows, u, w, v, z) for z in ad[v])
        }
        arrows, conflicts = h_star(ad, kept)
    return {
        "edges": {frozenset((u, v)) for u in ad for v in ad[u]},
        "sepsets": sepsets,
        "tests": made,
        "votes": set(cast),
        "h_star": arrows,
        "arrows": pattern(ad, arrows),
        "ambiguous": ambiguous,
        "conflicts": conflicts,
    }
