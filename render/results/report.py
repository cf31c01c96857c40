"""The class report: one HTML file that needs nothing else. It names no student."""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import numpy as np

from ...generator.exam import Exam
from ...grader.results import Result, Verdict
from ...grader.statistics import FEWEST_COMPARED, SIGNIFICANCE, PartStatistics, class_statistics
from ...statics.marking_data import MISTAKES
from ...templates import markup_environment

# The customary thresholds of item analysis. A smaller class is too noisy to apply them to.
_HARD, _WEAK, _FEWEST_JUDGED = 0.3, 0.2, 20


def write_report(exam: Exam, results: Sequence[Result], path: Path) -> None:
    path.write_text(report_page(exam, results), encoding="utf-8", newline="\n")


def report_page(exam: Exam, results: Sequence[Result]) -> str:
    statistics = class_statistics(exam.questions, results) if results else None
    template = markup_environment().get_template("results/report.html")
    return template.render(
        title=exam.title,
        enrolled=sum(sheet.student is not None for sheet in exam.sheets),
        marked=len(results),
        statistics=statistics,
        median=statistics and float(np.median(statistics.scores)),
        remarks=[_remark(part, len(results)) for part in statistics.parts] if statistics else [],
        verdicts=get_args(Verdict),
        mistakes=MISTAKES,
        fewest=FEWEST_COMPARED,
        significance=SIGNIFICANCE,
    )


def _remark(part: PartStatistics, students: int) -> str:
    if part.dropped:
        return "dropped"
    if students < _FEWEST_JUDGED:
        return ""
    weak = part.discrimination is not None and part.discrimination < _WEAK
    return ", ".join(["hard"] * (part.difficulty < _HARD) + ["discriminates weakly"] * weak)
