"""Reading back what the writers print."""

import io
import re
import shutil
import subprocess

import pypdf
import pypdfium2
import pytest

from kingpost.render.document.maths import Brackets, Operator, Power, Ratio, Root, Symbol, Word

HOSTILE = [
    "=1+1",
    r"\input{x}",
    '#read("x")',
    "<b>bold</b>",
    "../x",
    "$a_b$ 100% & ~ ^ {",
    "*star* _line_ @ref <label> // note",
    "[1] --- <<x>> ?` {{ 7*7 }} ((( 7*7 )))",
]
NAMES = ["Zoë Müller-Łęcka", "Nguyễn Thị Hương", "Иван Петров", "Ελένη Παππά", "محمد الأحمد"]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def page_texts(pdf):
    """Return each page's text, from bytes or a path, with its white space folded."""
    document = pypdfium2.PdfDocument(pdf)
    texts = [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]
    document.close()
    return texts


def tags(pdf):
    """Return the kind and the alternative text of each tag, in reading order."""

    def below(node):
        node = node.get_object()
        if isinstance(node, list):
            return [tag for child in node for tag in below(child)]
        if not isinstance(node, dict) or "/S" not in node:
            return []
        return [
            (node["/S"][1:], node.get("/Alt")),
            *below(node.get("/K", pypdf.generic.NullObject())),
        ]

    return below(pypdf.PdfReader(io.BytesIO(pdf)).root_object["/StructTreeRoot"]["/K"])


def compiled(source, engine="pdflatex"):
    """Compile the LaTeX file at `source` once, and return the path of the PDF."""
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", source.name]
    run = subprocess.run(command, cwd=source.parent, capture_output=True, timeout=120)
    log = source.with_suffix(".log").read_text(encoding="utf-8", errors="replace")
    assert run.returncode == 0, log[-1500:]
    assert "Missing character" not in log
    return source.with_suffix(".pdf")


def read(row):
    """Read printed mathematics back as a person would: side by side means times."""
    text = ""
    for atom in row:
        match atom:
            case Operator(sign):
                text += sign
            case Word("sin" | "cos" | "tan" as function):
                text += f"*{function}(pi/180"
            case Ratio(top, bottom):
                text += f"*(({read(top)})/({read(bottom)}))"
            case Root(of):
                text += f"*sqrt({read(of)})"
            case Power(base, exponent):
                text += f"*(({read(base)})**({read(exponent)}))"
            case Brackets(inside):
                text += f"*({read(inside)})"
            case Symbol(letter, _, _, typed):
                text += f"*{{{typed}}}" if typed else f"*{letter}"
            case "−" | ")" | "°":
                text += atom
            case str():
                text += f"*{atom}"
    text = text.translate(str.maketrans({"−": "-", "°": ")", "π": "pi"}))
    return re.sub(r"(^|[-+=(])\*", r"\1", text)
