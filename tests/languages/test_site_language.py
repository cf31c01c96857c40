"""Which language the practice site answers in."""

import re

import pytest
from practice_site import Student, site_in


def language_of(response):
    return re.search(r'<html lang="(\w+)"', response.text)[1]


@pytest.mark.parametrize(
    ("accepted", "language"),
    [
        ("", "en"),
        ("de-AT,en;q=0.8", "de"),
        ("en-GB,de;q=0.9", "en"),
        ("nb,fr;q=0.7,es;q=0.9", "es"),
        ("de;q=0,*", "en"),
        ("../de;;q=x", "en"),
    ],
)
def test_the_browser_s_first_language_that_we_have(accepted, language, tmp_path):
    response = site_in(tmp_path).test_client().get("/", headers={"Accept-Language": accepted})
    assert language_of(response) == language
    assert "Accept-Language" in response.vary


def test_the_switch_outranks_the_site_s_language_which_outranks_the_browser_s(tmp_path):
    client, browser = site_in(tmp_path, language="de").test_client(), {"Accept-Language": "es"}
    home = client.get("/", headers=browser)
    assert language_of(home) == "de"
    assert 'href="?language=fr"' in home.text
    assert language_of(client.get("/?language=klingon")) == "de"
    assert language_of(client.get("/?language=fr")) == "fr"
    assert "Page introuvable" in client.get("/nowhere", headers=browser).text


def test_one_problem_is_shown_and_read_in_each_student_s_language(tmp_path):
    site = site_in(tmp_path)
    german, english = Student(site, "W.joints"), Student(site, "W.joints")
    german.client.get("/?language=de")
    assert "Gelesen als 1,75 kN D." in german.send(["1,750 D"])
    assert "Cannot be read" in english.send(["1,750 D"])
    assert "Knotenpunktverfahren" in german.html
    assert "Knotenpunktverfahren" not in english.html
