"""CPU time to draw figures and write them as SVG, over fresh problems of every family."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from statistics import mean
from time import process_time
from typing import Any

from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.render.drawing.svg import to_svg
from kingpost.render.figures.free_body import step_figures
from kingpost.render.figures.problem import problem_figure
from kingpost.statics.solver import solve

SEEDS = 6


def main() -> None:
    times: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, count: int, function: Callable[..., Any], *arguments: Any) -> Any:
        start = process_time()
        result = function(*arguments)
        times[name] += [(process_time() - start) / max(count, 1)] * count
        return result

    for name in family_files():
        for seed in range(1, SEEDS + 1):
            solved = draw_sample(built_in(name), Sample(seed))
            structure, working = solved.structure, solved.working
            figure = timed("problem figure", 1, problem_figure, structure)
            timed("problem figure as SVG", 1, to_svg, figure)
            timed("figure with its solution", 1, problem_figure, structure, solve(structure))
            for label, alone in (("joint diagram", True), ("other diagram", False)):
                steps = [s for s in working.steps if (s.kind in ("joint", "zero_force")) == alone]
                timed(label, len(steps), step_figures, structure, replace(working, steps=steps))
    for name, values in times.items():
        print(f"{name:26}{1000 * mean(values):6.2f} ms  (mean of {len(values)})")


if __name__ == "__main__":
    main()
