"""The lab's runs as slides."""

from lwfcore.analysis.order.story import Couple, Take, story
from lwfcore.drawing.slides import Slide
from pages.components.lab.differences import Difference, labels_of, result_of
from pages.components.player import Run, run_title
from pages.components.subject import Subject


def story_of(subject: Subject, difference: Difference | None) -> list[Slide]:
    """A difference from its cause to its end, or the first algorithm's two runs if nothing differs."""
    plan = subject.plan
    runs = difference.runs if difference else ((plan.compared[0], 0), (plan.compared[0], 1))

    def make() -> list[Slide]:
        others = [name for name in plan.compared if name not in (runs[0][0], runs[1][0])]
        contrast = _takes(subject, ((others[0], 0), (others[0], 1))) if others else None
        ends = difference.ends if difference else None
        return story(_takes(subject, runs), ends, plan.positions, subject.truth, contrast)

    return subject.cache.get("story", (subject.key, plan, difference), make)


def _takes(subject: Subject, runs: tuple[Run, Run]) -> Couple:
    first, second = (
        Take(
            result_of(subject, run),
            subject.film(run[0], subject.plan.orders[run[1]]),
            label,
            run_title(subject, run, most=20),
        )
        for run, label in zip(runs, labels_of(runs), strict=True)
    )
    return first, second
