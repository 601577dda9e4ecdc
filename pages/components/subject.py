"""What a page learns from: the shared scenario, or the user's table."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lwfcore.graph import ChainGraph
from lwfcore.independence import IndependenceTest
from lwfcore.learning import ALGORITHMS, Result, learn_with
from lwfcore.player import Film, film
from lwfcore.scenario import Plan, Scenario
from pages.components import state
from pages.components.cache import SHARED, Cache

TABLE = "table-plan"


@dataclass(frozen=True)
class Subject:
    """A plan with its test. `slot` is where the session keeps the plan, and `key` identifies the test's answers."""

    slot: str
    plan: Plan
    key: Hashable
    description: str
    make_test: Callable[[], IndependenceTest]
    cache: Cache
    test_name: str = ""
    """For a table, what the learners that make tests use."""

    @classmethod
    def of(cls, slot: str, scenario: Scenario) -> "Subject":
        """The subject of a scenario."""
        return cls(slot, scenario, scenario.test_key, scenario.describe(), scenario.test, SHARED)

    @property
    def truth(self) -> ChainGraph | None:
        """The true graph, which a table doesn't have."""
        return self.plan.graph if isinstance(self.plan, Scenario) else None

    @property
    def has_data(self) -> bool:
        """Whether the answers come from data."""
        return not isinstance(self.plan, Scenario) or self.plan.simulated

    def can_run(self, algorithm: str) -> bool:
        """Whether a learner has what it needs."""
        learner = ALGORITHMS[algorithm]
        return (self.has_data or not learner.needs_data) and not learner.refusal(len(self.plan.nodes))

    def test(self) -> IndependenceTest:
        """What answers the queries."""
        return self.cache.get("test", self.key, self.make_test)

    def run_key(self, algorithm: str, order: Sequence[str]) -> Hashable:
        """What identifies a run."""
        return self.key, self.plan.settings(algorithm), tuple(order)

    def result(self, algorithm: str, order: Sequence[str]) -> Result:
        """A run."""
        settings = self.plan.settings(algorithm)
        return self.cache.get("run", self.run_key(algorithm, order), lambda: learn_with(self.test(), settings, order))

    def film(self, algorithm: str, order: Sequence[str]) -> Film:
        """A run's frames."""
        key = self.run_key(algorithm, order)
        return self.cache.get("film", key, lambda: film(self.result(algorithm, order), self.truth))

    def change(self, **changes: Any) -> None:
        """Change some of the plan's settings."""
        self.revise(lambda plan: replace(plan, **changes))

    def revise(self, revision: Callable[[Plan], Plan]) -> None:
        """Change the plan as it is now, which another callback may have changed since this subject was made."""
        state.keep(self.slot, revision(state.kept(self.slot, self.plan)))


def current() -> Subject:
    """What Step through and Order dependence show."""
    table = offered_table()
    if table is not None and state.kept("use-table", False):
        return replace(table, plan=state.kept(TABLE, table.plan))
    return Subject.of(state.SCENARIO, state.scenario())


def offered_table() -> Subject | None:
    """The table that was last sent over from Your data."""
    table: Subject | None = state.kept("table-subject", None)
    return table


def use_table(table: Subject) -> None:
    """Let Step through and Order dependence learn from a table. The scenario stays as it is."""
    state.keep("table-subject", table)
    state.keep(TABLE, table.plan)
    state.keep("use-table", True)
