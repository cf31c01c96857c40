"""Every command and example that the manual and the docstrings show is run here."""

import doctest
import re
import shlex
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = [path.parent.name for path in sorted(ROOT.glob("*/py.typed"))]
SOURCES = [path for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.py"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


RUNNABLE = [page for page in PAGES if {"console", "pycon"} & {kind for kind, _ in blocks(page)}]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_a_pages_examples_work_in_order(page, kingpost, tmp_path, monkeypatch):
    """A block whose first line is `# name.ext` is saved under that name for the later ones."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    names = {}
    for kind, text in blocks(page):
        if named := re.match(r"# ([\w/-]+\.(?:toml|csv))\n", text):
            Path(named[1]).write_text(text[named.end() :], encoding="utf-8")
        elif kind == "console":
            for line in re.findall(r"^\$ (.*)", text.replace("\\\n", " "), re.M):
                command, _, redirect = line.partition(" > ")
                program, *words = shlex.split(command, comments=True)
                result = kingpost(*words)
                assert (program, result.code) == ("kingpost", 0), (line, result.err)
                if redirect:
                    Path(redirect.split()[0]).write_text(result.out, encoding="utf-8")
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


@pytest.mark.parametrize(
    "path", [path for path in SOURCES if " >>> " in path.read_text("utf-8")], ids=lambda p: p.name
)
def test_docstring_examples(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    results = doctest.testmod(
        import_module(".".join(("kingpost", *parts)).removesuffix(".__init__"))
    )
    assert results.attempted
    assert not results.failed


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_public_name_loads_and_is_in_the_manual(folder):
    package, manual = import_module(f"kingpost.{folder}"), (ROOT / "docs/api.md").read_text("utf-8")
    assert package.__doc__
    for name in package.__all__:
        assert getattr(package, name).__doc__
        assert f"`{name}" in manual


def test_every_file_that_the_architecture_names_is_there():
    named = re.findall(
        r"`([\w/.]+(?:/|\.(?:py|typ|toml)))`", (ROOT / "docs/architecture.md").read_text("utf-8")
    )
    paths = [
        path.as_posix()
        for top in (*FOLDERS, "tests", "benchmarks", ".ci")
        for path in (ROOT / top, *(ROOT / top).rglob("*"))
    ]
    assert len(named) > 40
    missing = {name for name in named if not any(p.endswith(f"/{name.rstrip('/')}") for p in paths)}
    assert missing <= {"grader.py", "common/translations/"}
