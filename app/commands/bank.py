"""`kingpost bank`: list, sample and check problem families."""

import argparse
from pathlib import Path

import tomli_w

from ...problem_bank.catalogue import find_family
from ...problem_bank.dice import Dice
from ...problem_bank.expansion import draw
from ...problem_bank.parameters import Rejected


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sample = parser.add_subparsers(required=True).add_parser("sample")
    sample.add_argument("family")
    sample.add_argument("--seed", type=int, default=1)
    sample.add_argument("--count", type=int, default=1)
    sample.add_argument("--out", type=Path, required=True)


def run(arguments: argparse.Namespace) -> None:
    family = find_family(arguments.family)
    arguments.out.mkdir(parents=True, exist_ok=True)
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        for attempt in range(2000):
            try:
                data = draw(family, Dice(seed, attempt)).data
            except Rejected:
                continue
            path = arguments.out / f"{family.name}-{seed}.toml"
            path.write_text(tomli_w.dumps(data), encoding="utf-8")
            break
