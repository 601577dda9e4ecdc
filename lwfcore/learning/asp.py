"""ASP (Sonntag, Järvisalo, Peña and Hyttinen 2015): ask every test, and have a solver find the graph that fits best.

The solver is clingo, which runs the answer set program below. Nodes are numbers there, and a set is its bits.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from math import log
from typing import Any, cast

from lwfcore.graph import Graph, Knowledge, Pair, c_separated, nearest_chain_graph
from lwfcore.independence import Answer, IndependenceTest
from lwfcore.learning.asking import Asker, Query, every_set, tested
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.learning.trace.events import Names
from lwfcore.phrases import count, statement

PROGRAM = """
% Guess a chain graph.
node(0..p-1).
{ edge(X,Y) } :- node(X), node(Y), X < Y.
1 { arrow(X,Y); arrow(Y,X); line(X,Y) } 1 :- edge(X,Y).
line(Y,X) :- line(X,Y).
leads(X,X) :- node(X).
leads(X,Z) :- leads(X,Y), arrow(Y,Z).
leads(X,Z) :- leads(X,Y), line(Y,Z).
:- arrow(X,Y), leads(Y,X).

% Obey the knowledge.
:- required(X,Y), not edge(X,Y).
:- no_arrow(X,Y), arrow(X,Y).
:- no_line(X,Y), line(X,Y).
:- block(X,A), block(Y,B), B < A, leads(X,Y).

% For each set T, which is a query's pair with its S: the moral graph of T's ancestral set.
set(T) :- answer(_,_,T,_,_).
in(X,T) :- node(X), set(T), T & 2**X != 0.
ancestor(X,T) :- leads(X,W), in(W,T).
parent(X,Z) :- arrow(X,Y), leads(Y,Z), leads(Z,Y).
married(X,Y,W) :- parent(X,Z), parent(Y,Z), X < Y, leads(Z,W).
joined(T,0,X,Y) :- edge(X,Y), ancestor(X,T), ancestor(Y,T).
joined(T,0,X,Y) :- married(X,Y,W), in(W,T).

% Take out each node K that is not in T, and join its neighbours. S separates just the pairs that end up unjoined.
left(T,K,X) :- set(T), node(K), node(X), X > K.
left(T,K,X) :- node(K), in(X,T).
beside(T,K,X) :- joined(T,K,X,K), not in(K,T).
beside(T,K,X) :- joined(T,K,K,X), not in(K,T).
joined(T,K+1,X,Y) :- joined(T,K,X,Y), left(T,K,X), left(T,K,Y).
joined(T,K+1,X,Y) :- beside(T,K,X), beside(T,K,Y), X < Y.

% Keep the edges that could not be tested. Then overrule the least weight of answers, and then have the fewest edges.
:~ untestable(X,Y), not edge(X,Y). [1@2,X,Y]
:~ overruled(U,V,T,W). [W@1,U,V,T]
:~ edge(X,Y). [1@0,X,Y]
overruled(U,V,T,W) :- answer(U,V,T,independent,W), joined(T,p,U,V).
overruled(U,V,T,W) :- answer(U,V,T,dependent,W), not joined(T,p,U,V).
flawed :- overruled(_,_,_,_).
flawed :- untestable(X,Y), not edge(X,Y).
#show arrow/2. #show line/2.
"""
MOST_WEIGHT = 100
CONFLICT_SECONDS = 1.5e-6
"""The solver's work is counted in its conflicts. Each costs this, for each set T."""
STOPPED = (
    "The result is partial: the budget ran out before the solver had proved a graph to be the best, so this is the "
    "best that it had found. Raise the budget, or use fewer variables."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AspResult(Result):
    """A `Result` with the answers that its graph, `h_star`, contradicts."""

    overruled: Mapping[Query, Answer]
    """The heaviest first."""

    @property
    def cost(self) -> int:
        """Their total weight. Unless the result is partial, no chain graph has less."""
        return sum(weight(answer, self.settings.alpha) for answer in self.overruled.values())


def learn(test: IndependenceTest, runs: Sequence[tuple[Names, Settings]]) -> list[AspResult]:
    """The solver meets the nodes by name, so not even a tie depends on the ordering, and one run serves them all."""
    settings, nodes = runs[0][1], sorted(test.names)
    ask, depth = Asker(test, settings.alpha, Budget(settings.budget)), settings.depth(len(nodes) - 2)
    try:
        answers = ask.all(query for u, v in combinations(nodes, 2) for query in every_set(u, v, nodes, depth))
        found, proved = _solve(nodes, "".join(_facts(nodes, answers, settings)), ask.budget)
    except OverBudgetError:
        answers, found, proved = {}, None, False
    found = found or _least(nodes, settings.knowledge)
    graph = Graph(test.names, found.arrows, found.lines)
    wrong = [query for query, a in answers.items() if a.independent not in (None, c_separated(found, *query))]
    overruled = {query: answers[query] for query in sorted(wrong, key=lambda q: -weight(answers[q], settings.alpha))}
    result = AspResult(test, settings, (), graph, untestable=ask.untestable, overruled=overruled)
    phases, stops = _phases(result, answers, proved), () if proved else (STOPPED,)
    return [replace(result, order=order, phases=phases, partial_notes=stops) for order, _ in runs]


def weight(answer: Answer, alpha: float) -> int:
    """What it costs to overrule an answer: 1, and 1 more for each factor of e between its p-value and alpha.

    >>> [weight(each, 0.05) for each in (Answer(True), Answer(True, None, 0.5, 0.69), Answer(False, None, 0, 999))]
    [1, 3, 100]
    """
    return 1 if answer.strength is None else int(min(MOST_WEIGHT, 1 + abs(answer.strength + log(alpha))))


def _facts(nodes: Sequence[str], answers: Mapping[Query, Answer], settings: Settings) -> Iterator[str]:
    number, knowledge = {name: place for place, name in enumerate(nodes)}, settings.knowledge
    for (u, v, given), answer in answers.items():
        if answer.independent is not None:
            bits, verdict = sum(1 << number[w] for w in (u, v, *given)), "in" * answer.independent + "dependent"
            yield f"answer({number[u]},{number[v]},{bits},{verdict},{weight(answer, settings.alpha)})."
    untestable, separated = ({q[:2] for q, a in answers.items() if a.independent is each} for each in (None, True))
    for u, v in permutations(nodes, 2):
        options = knowledge.options(u, v)
        holds = {"required": (u, v) in knowledge.required, "untestable": (u, v) in untestable - separated}
        holds |= {"no_arrow": "->" not in options, "no_line": "-" not in options}
        yield from (f"{fact}({number[u]},{number[v]})." for fact in holds if holds[fact])
    yield from (f"block({number[name]},{block})." for name, block in sorted(knowledge.block_of.items()))


def _solve(nodes: Sequence[str], facts: str, budget: Budget) -> tuple[Graph | None, bool]:
    """The best graph that the budget finds, and whether it is proved to be the best."""
    import clingo

    control = clingo.Control(["--warn=none", "--models=0", "--const", f"p={len(nodes)}"])
    control.add(PROGRAM + facts)
    control.ground()
    models: list[Sequence[clingo.Symbol]] = []
    price, limits = CONFLICT_SECONDS * 2 ** len(nodes), cast(Any, control.configuration.solve)
    for assumed in ([(clingo.Function("flawed"), False)], []):  # a graph that overrules nothing is far sooner found
        limits.solve_limit = str(int(min(2**31, 1 + max(0, budget.seconds - budget.spent) / price)))
        with control.solve(assumed, lambda model: models.append(model.symbols(shown=True)), async_=True) as solving:
            while not solving.wait(0.05):
                budget.spend(0)  # the limit bounds this work, but whoever watches the budget must hear of it
            proved = solving.get().exhausted
        budget.spent += price * control.statistics["solving"]["solvers"]["conflicts"]
        if models or not proved:
            break
    edges: dict[str, list[Pair]] = {"arrow": [], "line": []}
    for atom in models[-1] if models else ():
        edges[atom.name].append((nodes[atom.arguments[0].number], nodes[atom.arguments[1].number]))
    return Graph(nodes, edges["arrow"], edges["line"]) if models else None, proved


def _least(nodes: Sequence[str], knowledge: Knowledge) -> Graph:
    """For a run that stops before the solver has any graph: one with only the required edges."""
    return nearest_chain_graph(Graph(nodes, lines=knowledge.required), knowledge).graph


def _phases(result: AspResult, answers: Mapping[Query, Answer], proved: bool) -> list[Phase]:
    graph, alpha, edges, overruled = result.h_star, result.settings.alpha, [], []
    for u, v in combinations(sorted(graph.nodes), 2):
        own = [answer.independent for query, answer in answers.items() if query[:2] == (u, v)]
        tally = f"{own.count(True)} of the {count(len(own), 'test')} of {u} and {v} found them independent"
        a, b = (v, u) if graph.edge(u, v) == "<-" else (u, v)
        if kind := graph.edge(a, b):
            edges.append(Step(f"{tally}, and the best graph has {graph.spell((a, b))}.", ((a, kind, b),)))
        else:
            edges.append(
                Step(f"{tally}, and the best graph leaves them apart.", cells=(f"no {u} – {v}",), about=(u, v))
            )
    for query, answer in result.overruled.items():
        verb, price = "connects" if answer.independent else "separates", weight(answer, alpha)
        sentence = f"{tested(query, answer, alpha)}, but the best graph {verb} them, at a cost of {price}."
        row = f"{statement(*query)}: {'denied' if answer.independent else 'asserted'}, cost {price}"
        overruled.append(Step(sentence, (), query[2], answer, (row,), query[:2]))
    solving = (
        f"ASP tests each pair given every set: {count(len(answers), 'test')}. Tests err, so no graph may agree with "
        "them all. A solver finds the chain graph that overrules the least, where a surer answer costs more."
    )
    verdict = "No chain graph costs less." if proved else "The budget ended the search for a better one."
    total = f"The graph overrules {count(len(overruled), 'answer')}, at a total cost of {result.cost:,}. {verdict}"
    return [
        Phase("Find the graph that fits all tests best", edges, solving, "solve"),
        Phase("List the answers that it overrules", overruled, total, "overruled"),
    ]
