"""The learners, one entry each. `learn`, the pages, the census, study and bootstrap, and the command all read it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any, Literal

from lwfcore.errors import SettingError


@dataclass(frozen=True)
class Learner:
    """What the rest of the project needs to know about a learner.

    Args:
        label: Its name in menus, captions and sentences, such as 'SPC'.
        function: `function(test, order, settings) -> Result`. As 'module:name', it is imported when first run.
        order_changes: The most that the ordering can change: the paper's Table 3.
        needs_data: Whether it has no use for an oracle. Unless `scored` is False, it is also taken to have a score.
        shares_work: If so, `function(test, runs)` takes a list of (order, settings), and gives a result for each.
        stable: Whether its skeleton levels read the adjacency sets as they were at the level's start.
        voting: Which sets vote in complex recovery: the one separating set that was found, or all of them.
        summary: A sentence that the pages show with it, on whose it is.
        purpose: A few words for the menus, on what it is for.
        most_variables: The size past which it is refused at once.
        requires: A package that it needs, and that may not be installed.
        scored: Whether it scores whole chain graphs. It then has a `penalty` in place of α, on the pages and in its
            JSON, and its result is shown as a chain graph.
        ours: Whether it is this project's own, which its title then says.
        restart: `restart(result, test, settings) -> Result`, a quick way to learn from data that is much like a
            result's. `sensitivity` uses it. By default, `function` starts afresh.
    """

    label: str
    function: Callable[..., Any] | str
    order_changes: Literal["skeleton", "complexes", "nothing"] = "skeleton"
    needs_data: bool = False
    shares_work: bool = False
    stable: bool = False
    voting: Literal["found", "conservative", "majority"] | None = None
    summary: str = ""
    purpose: str = ""
    most_variables: int | None = None
    requires: str = ""
    scored: bool | None = None
    ours: bool = False
    restart: Callable[..., Any] | str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "needs_data", self.needs_data or bool(self.scored))
        object.__setattr__(self, "scored", self.needs_data if self.scored is None else self.scored)

    @property
    def title(self) -> str:
        """Its label as a menu or a heading gives it."""
        return f"{self.label} (ours)" if self.ours else self.label

    @property
    def parameter(self) -> Literal["alpha", "penalty"]:
        """The setting that says how much evidence an edge needs."""
        return "penalty" if self.scored else "alpha"

    def run(self, test: Any, runs: Sequence[tuple[tuple[str, ...], Any]]) -> list[Any]:
        """What `function` gives for each (order, settings). `learn` checks the arguments first."""
        function = imported(self.function)
        return function(test, runs) if self.shares_work else [function(test, *run) for run in runs]

    @property
    def order_independent(self) -> bool:
        """Whether the whole result is the same under every ordering."""
        return self.order_changes == "nothing"

    def refusal(self, variables: int) -> str:
        """Why it can't run here on so many variables, or '' if it can."""
        if self.most_variables is not None and variables > self.most_variables:
            return (
                f"{self.label} takes at most {self.most_variables} variables, since its work more than doubles with "
                f"each one, and here there are {variables:,}; use fewer, or another algorithm."
            )
        if self.requires and find_spec(self.requires) is None:
            return f"{self.label} needs the package {self.requires}; install it with: pip install {self.requires}"
        return ""


def imported(function: Callable[..., Any] | str) -> Callable[..., Any]:
    """A function, or the one that 'module:name' names."""
    return resolve_name(function) if isinstance(function, str) else function


_PC_LIKE = partial(Learner, function="lwfcore.learning.pc_like.outline:learn", shares_work=True)
_PAPER = {
    "opc": _PC_LIKE("OPC", voting="found"),
    "spc": _PC_LIKE("SPC", stable=True, voting="found", order_changes="complexes"),
    "cpc": _PC_LIKE("CPC", voting="conservative"),
    "mpc": _PC_LIKE("MPC", voting="majority"),
    "stable-cpc": _PC_LIKE("stable CPC", stable=True, voting="conservative", order_changes="nothing"),
    "stable-mpc": _PC_LIKE("stable MPC", stable=True, voting="majority", order_changes="nothing"),
}
PC_ALGORITHMS = tuple(_PAPER)
_MBLWF = partial(
    Learner,
    function="lwfcore.learning.mblwf:learn",
    shares_work=True,
    voting="found",
    summary="MbLWF is from Javidian, Valtorta and Jamshidi (UAI 2020). We wrote it from their abstract and R code.",
)
ALGORITHMS = _PAPER | {
    "lcd": Learner(
        "LCD",
        "lwfcore.learning.lcd.outline:learn",
        shares_work=True,
        voting="found",
        purpose="the paper's baseline, clique by clique",
    ),
    "block-search": Learner(
        "block search",
        "lwfcore.learning.block_search.outline:learn",
        "nothing",
        shares_work=True,
        scored=True,
        ours=True,
        restart="lwfcore.learning.block_search.outline:learn_again",
        summary="Block search is ours, not the paper's.",
        purpose="for real data: scores whole graphs",
    ),
    "ic": Learner(
        "IC",
        "lwfcore.learning.ic:learn",
        "nothing",
        shares_work=True,
        summary="IC is from Studený (1997). We wrote it without that paper's full text.",
        purpose="what the paper replaced: tries every set",
        most_variables=12,
    ),
    "mblwf": _MBLWF("MbLWF", purpose="Markov blankets first, from small tests"),
    "mblwf-gs": _MBLWF("MbLWF-GS", purpose="blankets grown in the ordering"),
    "mblwf-iamb": _MBLWF("MbLWF-IAMB", purpose="blankets grown strongest first"),
    "ckes": Learner(
        "CKES",
        "lwfcore.learning.ckes:learn",
        summary="CKES is from Peña, Sonntag and Nielsen (2014). We wrote it without that paper's full text.",
        purpose="a chain graph without faithfulness",
    ),
    "asp": Learner(
        "ASP",
        "lwfcore.learning.asp:learn",
        "nothing",
        shares_work=True,
        summary="ASP is from Sonntag, Järvisalo, Peña and Hyttinen (2015). We wrote it without that paper's full text.",
        purpose="the exact best fit, for a few variables",
        most_variables=7,
        requires="clingo",
    ),
}
_BUILT_IN = tuple(ALGORITHMS)


def register(name: str, learner: Learner) -> None:
    """Add a learner of your own, or replace one that you added, as running a notebook's cell again does.

    Args:
        name: What `learn(algorithm=...)` will call it.
        learner: Its function, and what the rest of the project needs to know about it.

    Raises:
        SettingError: If the name is a built-in learner's, another learner has the label, or an argument has the wrong
            type.
    """
    if not (isinstance(name, str) and name and isinstance(learner, Learner)):
        raise SettingError("register takes a name and a Learner, such as register('mine', Learner('Mine', function)).")
    for taken, other in ALGORITHMS.items():
        if (taken == name and taken in _BUILT_IN) or (taken != name and other.label == learner.label):
            raise SettingError(f"The learner {taken} ({other.label}) has that name or label; choose another.")
    ALGORITHMS[name] = learner


def in_workers(work: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The same work for another process, whose own registry would lack the learners that a user has added."""
    return partial(_with_learners, dict(ALGORITHMS), work)


def _with_learners(learners: Mapping[str, Learner], work: Callable[[Any], Any], item: Any) -> Any:
    ALGORITHMS.update(learners)
    return work(item)
