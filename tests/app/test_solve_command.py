import json
from xml.etree import ElementTree

import pytest
from printed import compiled, needs, page_texts
from published import CASES, published
from sympy import sympify

ALL = sorted(CASES.glob("*.toml"))
CANTILEVER = CASES / "cantilever-cable.toml"


def row(text, name):
    return next(line.split() for line in text.splitlines() if line.startswith(f"{name} "))


def test_json_has_a_line_a_file_with_the_published_answers(kingpost):
    run = kingpost("solve", "--json", *ALL)
    assert run.code == 0
    for path, line in zip(ALL, run.out.splitlines(), strict=True):
        result = json.loads(line)
        expected = published(path.stem)
        assert (result["file"], result["status"]) == (str(path), expected["status"])
        for name, value in expected["values"].items():
            exact = sympify(result["quantities"][name]["exact"], expected.get("at", {}))
            assert float(exact) == pytest.approx(value, rel=expected.get("rel_tol", 0.005))


def test_json_steps_are_true_and_use_only_what_is_known(kingpost):
    for line in kingpost("solve", "--json", "--steps", *ALL).out.splitlines():
        result, known = json.loads(line), set()
        values = {name: quantity["value"] for name, quantity in result["quantities"].items()}
        assert bool(result["steps"]) == bool(values)
        for step in result["steps"]:
            known.update(step["finds"])
            for equation in step["equations"]:
                assert known >= equation["terms"].keys()
                if None not in values.values():
                    terms = [share * values[name] for name, share in equation["terms"].items()]
                    assert sum(terms) == pytest.approx(-equation["constant"], abs=1e-6)


def test_a_coefficient_with_a_symbol_in_it_is_null(kingpost):
    result = json.loads(kingpost("solve", "--json", "--steps", CASES / "boom-symbolic.toml").out)
    assert None in [
        equation["constant"] for step in result["steps"] for equation in step["equations"]
    ]
    assert result["quantities"]["EF"]["value"] is None


def test_the_table_has_values_senses_and_exact_forms(kingpost):
    out = kingpost("solve", CANTILEVER).out
    assert row(out, "AB") == ["AB", "34.64", "kN", "T", "20√3"]
    assert row(out, "CE") == ["CE", "-63.51", "kN", "C", "-110√3/3"]
    assert "statically determinate" in " ".join(out.split())
    assert "Step" not in out


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("boom-symbolic", "EF -2.532 L C"),
        ("cantilever-redundant", "Statics alone does not fix AM."),
        ("counts-but-folds", "It cannot hold these loads"),
        ("machine-slider-crank", "Mechanical advantage"),
    ],
)
def test_the_table_says_what_is_special(kingpost, case, words):
    run = kingpost("solve", CASES / f"{case}.toml", "--steps")
    assert run.code == 0
    assert words in " ".join(run.out.split())


def test_a_cable_that_would_push_is_reported(kingpost, tmp_path):
    (tmp_path / "a.toml").write_text(
        'members = ["AC"]\nties = ["BC"]\njoints = {A = [0, 0], B = [0, 3], C = [4, 0]}\n'
        'supports = {A = "pin", B = "pin"}\nloads = [{at = "C", force = [0, 6]}]\n',
        encoding="utf-8",
    )
    assert "Warning: The cable BC would have to push" in kingpost("solve", tmp_path / "a.toml").out
    assert "push" in json.loads(kingpost("solve", tmp_path / "a.toml", "--json").out)["warnings"][0]


def test_find_takes_a_member_either_way_round_and_stops_there(kingpost):
    result = json.loads(kingpost("solve", CANTILEVER, "--json", "--steps", "--find", "BA").out)
    assert [step["of"] for step in result["steps"]] == ["A"]
    assert "CE" in result["quantities"]
    table = kingpost("solve", CANTILEVER, "--find", "BA, DB").out.splitlines()
    assert [line.split()[0] for line in table[-3:]] == ["--------", "AB", "BD"]


@pytest.mark.parametrize("method", ["joints", "sections"])
def test_the_method_is_followed(kingpost, method):
    run = kingpost(
        "solve", CASES / "howe-bridge.toml", "--json", "--find", "BC", "--method", method
    )
    kinds = {step["kind"] for step in json.loads(run.out)["steps"]}
    assert ("section" in kinds) == (method == "sections")


def test_a_bad_file_is_reported_and_the_rest_are_solved(kingpost, tmp_path):
    (tmp_path / "bad.toml").write_text("[joints", encoding="utf-8")
    run = kingpost("solve", "--json", tmp_path / "bad.toml", CANTILEVER, tmp_path / "absent.toml")
    assert run.code == 2
    assert [json.loads(line)["file"] for line in run.out.splitlines()] == [str(CANTILEVER)]
    assert "bad.toml" in run.err
    assert "absent.toml" in run.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--find", "AZ"], "there is no quantity 'AZ'"),
        (["--out", "a.docx"], "must end in one of .pdf"),
        ([CANTILEVER, "--out", "a.svg"], "holds one figure"),
    ],
)
def test_a_wrong_flag_says_what_to_do(kingpost, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    run = kingpost("solve", CANTILEVER, *words)
    assert run.code == 2
    assert message in run.err
    assert not list(tmp_path.iterdir())


def test_every_case_goes_into_one_pdf(kingpost, tmp_path):
    assert kingpost("solve", *ALL, "--steps", "--out", tmp_path / "all.PDF").code == 0
    text = " ".join(page_texts(tmp_path / "all.PDF"))
    assert text.count(" unknowns and ") == len(ALL)
    assert "34.64 kN (T)" in text


def test_svg_and_html_show_the_forces(kingpost, tmp_path):
    for name in ("a.svg", "a.html"):
        assert kingpost("solve", CANTILEVER, "--steps", "--out", tmp_path / name).code == 0
    assert "34.64" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert "34.64 kN (T)" in (tmp_path / "a.html").read_text(encoding="utf-8")


@needs("pdflatex")
def test_latex_compiles(kingpost, tmp_path):
    files = [
        CASES / f"{name}.toml" for name in ("boom-symbolic", "frame-link", "space-hinge-cable")
    ]
    assert kingpost("solve", *files, "--steps", "--out", tmp_path / "a.tex").code == 0
    assert "561 N (C)" in " ".join(page_texts(compiled(tmp_path / "a.tex")))


def test_a_failed_run_leaves_the_earlier_file(kingpost, tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"earlier")
    assert kingpost("solve", tmp_path / "absent.toml", "--out", tmp_path / "a.pdf").code == 2
    assert (tmp_path / "a.pdf").read_bytes() == b"earlier"
