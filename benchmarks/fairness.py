"""How equal a class's problems are, by a measure that shares no code with the generator's.

Run: python benchmarks/fairness.py [CLASS SIZE] [FAMILY ...]. With `12 parker fink` it is quick.
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))

from work_by_hand import given_work, printed_answers, section_work

from kingpost.generator import read_exam
from kingpost.generator.problem import Problem
from kingpost.jobs import generate
from kingpost.problem_bank.catalogue import built_in, family_files


def a_class(family: str, kind: str, size: int) -> list[Problem]:
    with tempfile.TemporaryDirectory() as name:
        file, out = Path(name, "exam.toml"), Path(name, "exam")
        text = f'seed = 1\n[[questions]]\nfamily = "{family}"\nkind = "{kind}"'
        file.write_text(text, encoding="utf-8")
        generate(file, out, count=size, format="none")
        return [variant.problems[0] for variant in read_exam(out).variants]


def sections(family: str, size: int) -> str:
    problems = a_class(family, "sections", size)
    gifts = sum(map(bool, map(printed_answers, problems)))
    said = f"{gifts} of {size} have a load for an answer"
    if family == "k-truss" or len(problems[0].parts) < 3:  # the members asked are not a whole cut
        return said
    work = list(map(section_work, problems))
    classes = {(each[:2], given_work(p)) for each, p in zip(work, problems, strict=True)}
    terms = [each[2] for each in work]
    said += f"; classes of cut and loading: {len(classes)}"
    return f"{said}; {min(terms)} to {max(terms)} known terms"


def zero_force(family: str, size: int) -> str:
    lists = Counter(problem.parts[0].exact for problem in a_class(family, "zero_force", size))
    lengths = sorted({len(key.split(", ")) for key in lists})
    most = max(lists.values())
    return f"one list fits {most} of {size} ({most / size:.0%}); lists of {lengths} members"


def main(size: int, families: list[str]) -> None:
    os.environ["KINGPOST_JOBS"] = "1"
    for measure in (sections, zero_force):
        for family in families:
            if measure.__name__ in built_in(family).questions:
                print(f"{family}, {measure.__name__}: {measure(family, size)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 30, sys.argv[2:] or list(family_files()))
