"""`kingpost bank`: list, sample, check and draw problem families."""

import argparse
import json
from pathlib import Path
from typing import get_args

from ...common.errors import InputError
from ...common.files.staging import staged
from ...common.translation import in_language, translated
from ...jobs.shared import check_number
from ...problem_bank.catalogue import built_in, family_files, find_family
from ...problem_bank.family import UnitSystem
from ..terminal import add_language, progress

MAX_SEEDS = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, summary: str, run: object) -> argparse.ArgumentParser:
        command = actions.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(action=run)
        return command

    listing = action("list", "list the built-in families", _list)
    listing.add_argument("--json", action="store_true", help="print a list of objects")

    show = action("show", "print a family's file, to copy and change", _show)
    show.add_argument("family", help="a built-in family")

    sample = action("sample", "write structure files drawn from a family", _sample)
    sample.add_argument("family", help="a built-in family, or a family file")
    sample.add_argument("--seed", type=int, default=1, help="the first seed (default: 1)")
    sample.add_argument("--count", type=int, default=1, help="how many seeds (default: 1)")
    sample.add_argument("--kind", help="draw for this kind of question")
    sample.add_argument("--units", choices=get_args(UnitSystem), type=str.lower)
    add_language(sample, "of each structure's title (default: en)")
    sample.add_argument("--out", type=Path, required=True, metavar="DIR")

    check = action("check", "test that a family gives sound problems and clean figures", _check)
    check.add_argument("families", nargs="+", metavar="FAMILY_OR_FILE")
    check.add_argument("--seeds", type=int, default=200, help="how many to try (default: 200)")

    gallery = action("gallery", "draw every built-in family", _gallery)
    gallery.add_argument("--out", type=Path, required=True, metavar="DIR")


def run(arguments: argparse.Namespace) -> None:
    arguments.action(arguments)


def _list(arguments: argparse.Namespace) -> None:
    families = sorted(map(built_in, family_files()), key=lambda f: (f.kind != "truss", f.kind))
    if arguments.json:
        described = [
            {
                "name": family.name,
                "kind": family.kind,
                "description": family.description,
                "title": family.title,
                "questions": family.questions,
                "units": family.systems,
                "parameters": list(family.parameters),
                "file": str(family_files()[family.name]),
            }
            for family in families
        ]
        print(json.dumps(described, indent=2))
        return
    width = max(len(family.name) for family in families)
    for family in families:
        print(f"{family.name:{width}}  {family.kind:7}  {family.description}")


def _show(arguments: argparse.Namespace) -> None:
    print(family_files()[built_in(arguments.family).name].read_text(encoding="utf-8"), end="")


def _sample(arguments: argparse.Namespace) -> None:
    from ...generator.records import structure_text
    from ...generator.variants.sampling import Sample, draw_sample

    check_number("count", arguments.count, 1, MAX_SEEDS)
    family = find_family(arguments.family)
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    with staged(arguments.out) as folder:
        for seed in progress(seeds, len(seeds), "Drawing"):
            solved = draw_sample(family, Sample(seed, arguments.kind, arguments.units))
            with in_language(arguments.language):
                text = structure_text({**solved.data, "title": translated(solved.structure.title)})
            (folder / f"{family.name}-{seed}.toml").write_bytes(text.encode("utf-8"))
    print(f"Wrote {len(seeds)} of {family.name} in {arguments.out}.")


def _check(arguments: argparse.Namespace) -> None:
    from ...generator.questions.solved import to_problem
    from ...generator.variants.sampling import draw_sample, samples_to_check
    from ...render.figures.checks import figure_faults

    check_number("seeds", arguments.seeds, 1, MAX_SEEDS)
    for word in arguments.families:
        family = find_family(word)
        samples = list(samples_to_check(family, arguments.seeds))
        for sample in progress(samples, len(samples), f"Checking {family.name}"):
            try:
                to_problem(solved := draw_sample(family, sample))
                faults = figure_faults(solved.structure, solved.working)
            except InputError as error:
                faults = [str(error)]
            if faults:
                flags = {"--seed": sample.seed, "--kind": sample.kind, "--units": sample.units}
                again = " ".join(f"{flag} {value}" for flag, value in flags.items() if value)
                raise InputError(
                    f"{word} fails at seed {sample.seed}:\n  " + "\n  ".join(faults[:10]) + "\n"
                    f"To draw it again: kingpost bank sample {word} {again} --out samples"
                )
        print(
            f"{word}: {arguments.seeds} seeds pass, and {len(samples) - arguments.seeds} more in "
            "other units and kinds of question."
        )


def _gallery(arguments: argparse.Namespace) -> None:
    from ...render.figures.gallery import write_gallery

    with staged(arguments.out) as folder:
        page = write_gallery(folder).relative_to(folder)
    print(f"Wrote {arguments.out / page}.")
