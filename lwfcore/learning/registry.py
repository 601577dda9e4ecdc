"""The learners, one entry each. `learn`, the pages, the census, study and bootstrap, and the command all read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from lwfcore.errors import SettingError


@dataclass(frozen=True)
class Learner:
    """What the rest of the project needs to know about a learner.

    Args:
        function: `function(test, order, settings) -> Result`. As 'module:name', it is imported when first run.
        order_changes: The most that the ordering can change: the paper's Table 3.
        needs_data: Whether it scores the data itself. It then has a `penalty` in place of α, and no use for an oracle.
        shares_work: If so, `function(test, runs)` takes a list of (order, settings), and gives a result for each.
        stable: Whether its skeleton levels read the adjacency sets as they were at the level's start.
        voting: Which sets vote in complex recovery: the one separating set that was found, or all of them.
        summary: A sentence that the pages show with it, on whose it is.
    """

    label: str
    function: Callable[..., Any] | str
    order_changes: Literal["skeleton", "complexes", "nothing"] = "skeleton"
    needs_data: bool = False
    shares_work: bool = False
    stable: bool = False
    voting: Literal["found", "conservative", "majority"] | None = None
    summary: str = ""

    @property
    def order_independent(self) -> bool:
        """Whether the whole result is the same under every ordering."""
        return self.order_changes == "nothing"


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
ALGORITHMS = _PAPER | {
    "lcd": Learner("LCD", "lwfcore.learning.lcd.outline:learn", shares_work=True, voting="found"),
    "block-search": Learner(
        "block search",
        "lwfcore.learning.block_search.outline:learn",
        "nothing",
        needs_data=True,
        shares_work=True,
        summary="Block search is ours, not the paper's.",
    ),
}
_BUILT_IN = tuple(ALGORITHMS)


def register(name: str, learner: Learner) -> None:
    """Add a learner of your own, or replace one that you added, as running a notebook's cell again does."""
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
