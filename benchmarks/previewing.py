"""How soon the preview of `kingpost teach` follows a changed setting, beside importing sympy.

It is timed over loopback, from sending the form to having the answer and any picture of a page.
With --quick it tries two families.
"""

import json
import re
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from starting import seconds

from kingpost.problem_bank.catalogue import built_in, family_files


class Form:
    """The first question's form, in a browser that has been let in."""

    def __init__(self, address: str) -> None:
        self.site = address.partition("/?")[0]
        self.browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.browser.open(address).read()

    def open(self, exam: str) -> None:
        self.url = f"{self.site}/exams/{exam}/build/1"
        page = self.browser.open(self.url).read().decode()
        self.digest = re.findall(r'name="digest" value="(\w+)"', page)[0]

    def time(self, **typed: str) -> float:
        body, started = urlencode({"digest": self.digest} | typed).encode(), time.perf_counter()
        request = Request(f"{self.url}/preview", body, {"Origin": self.site})
        reply = json.load(self.browser.open(request))
        assert not reply["faults"], reply
        for picture in re.findall(r'<img src="(/.*?)"', reply["html"])[:1]:
            self.browser.open(self.site + picture).read()
        return time.perf_counter() - started


def changes(form: Form, family: str) -> Iterator[tuple[str, float]]:
    form.open(family)
    form.time(view="page", settled="1")  # the form has been opened and looked at
    for number, view in enumerate(("problem", "solution", "page")):
        yield f"new wording, {view}", form.time(view=view, text=f"Version {number}.")
    # Each of these sets other problems, so nothing that was drawn before is of use.
    kinds = built_in(family).questions
    others = [{"units": "us"}, {"units": "us", "kind": kinds[0]}, {"kind": kinds[-1]}]
    for view, typed in zip(("problem", "solution", "page"), others, strict=True):
        yield f"new problems, {view}", form.time(view=view, **typed)
    yield "then settling the class's difficulty", form.time(settled="1", **others[0])


def measure(families: list[str]) -> Iterator[str]:
    times = defaultdict(list)
    with TemporaryDirectory() as folder:
        for family in families:
            questions = (f'[[questions]]\nfamily = "{n}"\n' for n in (family, "fink", "a-frame"))
            Path(folder, f"{family}.toml").write_text("seed = 1\n" + "".join(questions), "utf-8")
        words = [sys.executable, "-m", "kingpost.app", "teach", folder, "--no-browser"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
            try:
                form = Form(server.stdout.readline().split()[-1])
                for family in families:
                    for name, taken in changes(form, family):
                        times[name].append(taken)
            finally:
                server.terminate()
    sympy = seconds(sys.executable, "-c", "import sympy")
    yield f"import sympy: {sympy * 1e3:.0f} ms. Previews in an exam of three questions (aim: less):"
    for name, each in times.items():
        middle, under = statistics.median(each), sum(taken < sympy for taken in each)
        yield (
            f"  {name}: median {middle * 1e3:.0f} ms, a share of {middle / sympy:.2f}; "
            f"longest {max(each) * 1e3:.0f} ms; quicker for {under} of {len(each)} families"
        )


if __name__ == "__main__":
    print(
        *measure(["pratt", "link-frame"] if "--quick" in sys.argv else list(family_files())),
        sep="\n",
    )
