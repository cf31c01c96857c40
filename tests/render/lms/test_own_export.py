"""Own, written and multiple-choice questions in both systems' files."""

import re
import zipfile
from xml.etree import ElementTree

import pytest
from own_exam import PLATE, WRITTEN, issued
from PIL import Image
from small_exam import read_rows

from kingpost.app import main

CHOICE = '[[questions]]\nfamily = "cantilever"\nchoices = 4\ntext = "A sign {{1:SA:=x}} <b>."\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    Image.new("RGB", (60, 40), "grey").save(folder / "plate.png")
    plate = (
        PLATE.replace('"MPa"', '"MPa", tolerance = 0.05')
        + 'points = [1.5, 3]\npicture = "plate.png"\n'
    )
    issued(folder, plate + WRITTEN + CHOICE)
    for system, name in (("moodle", "bank.xml"), ("canvas", "quiz.zip")):
        assert (
            main(["export", str(folder / "exam"), "--to", system, "--out", str(folder / name)]) == 0
        )
    return folder


def test_moodle_gets_weights_tolerances_an_essay_and_a_choice(folder):
    area, stress, _, choice = read_rows(folder / "exam/instructor/key.csv")
    root = ElementTree.parse(folder / "bank.xml").getroot()
    plate, essay, truss = (each for each in root if each.get("type") != "category")
    fields = re.findall(
        r"\{(\d+):NUMERICAL:=([\d.]+):([\d.]+)", plate.findtext("questiontext/text")
    )
    keys = float(area["value"]), float(stress["value"])
    expected = [1, keys[0], 0.01 * keys[0], 2, keys[1], 0.05 * keys[1]]
    assert [float(number) for field in fields for number in field] == pytest.approx(expected)
    assert plate.find("questiontext/file").get("name") in plate.findtext("questiontext/text")
    assert (essay.get("type"), essay.findtext("defaultgrade")) == ("essay", "4")
    text = truss.findtext("questiontext/text")
    [options] = re.findall(r"\{\d+:\w+:(.*?)\}", text)
    assert [each[2] for each in options.split("~") if each[0] == "="] == [choice["option"]]
    assert "<b>" not in text


def test_canvas_gets_a_number_an_essay_and_a_choice(folder):
    choice = read_rows(folder / "exam/instructor/key.csv")[-1]
    with zipfile.ZipFile(folder / "quiz.zip") as archive:
        [name] = (n for n in archive.namelist() if re.fullmatch(r"(.*)/\1.xml", n))
        items = ElementTree.fromstring(archive.read(name)).findall(".//{*}item")
    kinds = [item.findtext(".//{*}fieldentry") for item in items]
    assert kinds == ["numerical_question", "essay_question", "multiple_choice_question"]
    assert items[1].find(".//{*}setvar") is None
    labels = {each.get("ident"): each for each in items[2].findall(".//{*}response_label")}
    right = labels[items[2].findtext(".//{*}varequal")].findtext(".//{*}mattext")
    assert right.startswith(f"({choice['option']})")
