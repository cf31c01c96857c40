"""Marking a class again and again, at the cost of only those scripts that have changed."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ...generator.exam import Exam
from ..results import Result, Script
from .classes import MostlyWrong, compared_with_classmates, mark_script
from .problems import keys_of

_RULE_SETS_KEPT = 2  # those in force, and those that are being tried


@dataclass
class _UnderRules:
    alone: dict[Hashable, tuple[Result, MostlyWrong]] = field(default_factory=dict)
    compared: dict[Hashable, Result] = field(default_factory=dict)
    papers: Sequence[str] = ()  # of the class that they were compared with


class Remarker:
    """Gives what `mark_class` gives, for one stored exam under any rules."""

    def __init__(self) -> None:
        self._keys: dict[str, list[list[float]]] = {}  # by paper, then by question
        self._by_rules: dict[Hashable, _UnderRules] = {}

    def __call__(self, exam: Exam, scripts: Sequence[Script]) -> list[Result]:
        known = self._under_rules(exam)
        papers = [sheet.version or sheet.code for sheet in exam.sheets]
        # Types too, since a student's prose and a marker's points may be the same text.
        named = {
            (papers[script.sheet], script, *map(type, chain(*script.answers))): script
            for script in scripts
        }
        for name, script in named.items():
            if name not in known.alone:
                variant = exam.variants[script.sheet]
                keys = self._keys[papers[script.sheet]] = list(map(keys_of, variant.problems))
                known.alone[name] = mark_script(exam, variant, keys, script)
        if papers != known.papers:
            known.compared, known.papers = {}, papers
        if new := [name for name in named if name not in known.compared]:
            marked = [known.alone[name] for name in new]
            results = compared_with_classmates(exam, marked, self._all_keys(exam, papers))
            known.compared.update(zip(new, results, strict=True))
        known.alone = {name: known.alone[name] for name in named}
        known.compared = {name: known.compared[name] for name in named}
        return list(known.compared.values())

    def _under_rules(self, exam: Exam) -> _UnderRules:
        rules = tuple((question.marking, question.points) for question in exam.questions)
        self._by_rules[rules] = self._by_rules.pop(rules, _UnderRules())
        for oldest in list(self._by_rules)[:-_RULE_SETS_KEPT]:
            del self._by_rules[oldest]
        return self._by_rules[rules]

    def _all_keys(self, exam: Exam, papers: Sequence[str]) -> list[list[float]]:
        for sheet, paper in enumerate(papers):
            if paper not in self._keys:
                self._keys[paper] = list(map(keys_of, exam.variants[sheet].problems))
        by_question = zip(*(self._keys[paper] for paper in papers), strict=True)
        return [list(chain(*question)) for question in by_question]
