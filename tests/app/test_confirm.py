"""The pages where doubts are confirmed, on simulated scans of invented students' sheets."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction
from types import SimpleNamespace

import pytest
from browser import CHROMIUM, DRIVER, chromium, resize
from flask import g
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait
from small_exam import read_rows

from kingpost.app.instructor.confirming import confirming
from kingpost.app.instructor.local import local_app
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate, grade, scan
from kingpost.scanner.simulation import Written, simulate_scans
from kingpost.scanner.store import ScanStore

SITE = "http://127.0.0.1:8123"
ROSTER = [("S1", "Invented <b>One</b>"), ("S2", "Invented Two"), ("S3", "Invented Three")]


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """S1 has two doubts, S2's page is filled in twice, and a spare sheet is used."""
    home = tmp_path_factory.mktemp("scanned")
    text = 'seed = 1\nscan = true\nquestions = [{ family = "pratt", method = "sections" }]'
    (home / "exam.toml").write_text(text, encoding="utf-8")
    generate(home / "exam.toml", home / "exam", roster=ROSTER, spares=1, solutions=False)
    one, two, _, spare = (sheet.code for sheet in read_exam(home / "exam").sheets)
    doubts = {"1a": Written("4203 C", struck=True), "1b": Written("6024 T", struck=True)}
    pile = {one: doubts | {"1c": "8502 T"}, two: {"1a": "5846 T"}, spare: {"id": "33", "1a": "5"}}
    simulate_scans(home / "exam", pile, home / "a.pdf")
    simulate_scans(home / "exam", {two: {"1b": "2360 C", "1c": "4420 C"}}, home / "b.pdf", seed=1)
    scan(home / "exam", [home / "a.pdf", home / "b.pdf"], home / "read")
    return home


@pytest.fixture
def site(scanned, tmp_path):
    out, exam = shutil.copytree(scanned / "read", tmp_path / "read"), read_exam(scanned / "exam")
    store, app = ScanStore(exam, out), local_app(8123, "secret")
    app.before_request(lambda: setattr(g, "scans", store))
    app.register_blueprint(confirming, url_prefix="/held/here")
    client = app.test_client()

    def get(path, **options):
        return client.get(f"/held/here{path}", **{"base_url": SITE} | options)

    def post(path, origin=SITE, **form):
        shown = re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', get(path).text)
        hidden = {name: [value for key, value in shown if key == name] for name, _ in shown}
        options = {"base_url": SITE, "headers": {"Origin": origin} if origin else {}}
        return client.post(f"/held/here{path}", data=hidden | form, **options)

    def cell(sheet, column):
        rows = {row["variant"]: row for row in read_rows(out / "answers.csv")}
        return rows[codes[sheet]][column].lstrip("'")

    codes = [sheet.code for sheet in exam.sheets]
    keys = [float(Fraction(part.precise)) for part in exam.variants[0].problems[0].parts]
    return SimpleNamespace(get=get, post=post, cell=cell, codes=codes, keys=keys, out=out)


@pytest.fixture
def admitted(site):
    assert (
        site.get("/?token=secret", headers={"Accept": "text/html"}).location == f"{SITE}/held/here/"
    )
    return site


def test_only_the_token_admits_and_only_at_this_machines_address(site):
    first = f"/sheets/{site.codes[0]}/answers/1a"
    for path in ("/", "/?token=", "/?token=secre", "/?token=é", first, f"{first}/picture"):
        assert site.get(path).status_code == 403
    assert site.get("/?token=secret", base_url="http://example.edu:8123").status_code == 403
    site.get("/?token=secret")
    assert "default-src 'none'" in site.get("/").headers["Content-Security-Policy"]
    for origin in ("http://example.edu", "http://127.0.0.1:8124", "null", None):
        assert site.post(first, origin, text="1").status_code == 403
    assert site.cell(0, "1a").startswith("?")


def test_no_page_shows_the_key_or_takes_a_name_for_markup(admitted):
    sheet = f"/sheets/{admitted.codes[0]}"
    for path in ("/", sheet, *(f"{sheet}/answers/1{part}" for part in "abc")):
        page = admitted.get(path).text
        assert "Invented &lt;b&gt;One" in page
        for key in filter(None, admitted.keys):
            assert not any(f"{abs(key):.{places}f}" in page for places in (1, 2, 3))


@pytest.mark.parametrize(
    ("form", "saved"),
    [
        ({"text": "12.5", "sense": "C"}, "12.5 C"),
        ({"text": "12.5 T", "sense": "C"}, "12.5 T"),
        ({"text": "12.5 kN", "sense": "C"}, "12.5 kN C"),
        ({"text": "12.5", "sense": "C", "blank": ""}, ""),
        ({"text": "", "sense": "C"}, ""),
        ({"text": "?smudged"}, "?smudged"),
    ],
)
def test_an_answer_is_saved_at_once_and_can_be_undone(admitted, form, saved):
    path, before = f"/sheets/{admitted.codes[0]}/answers/1a", admitted.cell(0, "1a")
    assert admitted.post(path, **form).location.endswith("/answers/1b")
    assert admitted.cell(0, "1a") == saved
    assert admitted.post("/undo").location.endswith(path)
    assert admitted.cell(0, "1a") == before


@pytest.mark.parametrize("form", [{"text": "1..2x"}, {"text": "12", "scan": "an earlier one"}])
def test_a_refused_answer_changes_nothing_and_stays_in_its_field(admitted, form):
    response = admitted.post(f"/sheets/{admitted.codes[0]}/answers/1a", **form)
    assert response.status_code == 422
    assert f'value="{form["text"]}"' in response.text
    assert admitted.cell(0, "1a").startswith("?")


def test_an_accepted_answer_can_be_called_up_and_changed(admitted):
    sheet = f"/sheets/{admitted.codes[0]}"
    found = admitted.get("/?find=s1").text
    assert (f'{sheet}"' in found, "Invented Two" in found) == (True, False)
    assert admitted.get(f"{sheet}/answers/1c/picture").data.startswith(b"\xff\xd8")
    assert admitted.post(f"{sheet}/answers/1c", text="8602", sense="T").location.endswith(sheet)
    assert admitted.cell(0, "1c") == "8602 T"
    assert admitted.get(f"{sheet}/answers/9z").status_code == 404


def test_two_fillings_and_a_spare_sheets_id_are_settled(admitted):
    path = f"/sheets/{admitted.codes[1]}/pages/2"
    assert admitted.get(f"/sheets/{admitted.codes[1]}/answers/1a").location.endswith(path)
    read = set()
    for filling in re.findall(r'name="filling" value="(.*?)"', admitted.get(path).text):
        admitted.post(path, filling=filling)
        read.add(admitted.cell(1, "1a"))
        assert admitted.post("/undo").location.endswith(path)
    assert read == {"5846 T", ""}
    assert admitted.cell(1, "1a").startswith("?")
    spare = f"/sheets/{admitted.codes[3]}/answers/id"
    admitted.post(spare, text="33")
    assert "Nobody on the roster" in admitted.get("/").text
    admitted.post(spare, text="S3")
    assert "belongs to Invented Three" in admitted.get("/").text
    assert admitted.cell(3, "student_id") == "S3"


def test_a_folder_with_no_scans_is_refused(kingpost, scanned, tmp_path):
    result = kingpost("confirm", scanned / "exam", tmp_path)
    assert (result.code, "folder that scan wrote" in result.err) == (2, True)


@contextmanager
def confirm_command(*words):
    command = [sys.executable, "-m", "kingpost.app", "confirm", *words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\S+", process.stdout.readline())[0]
        finally:
            process.kill()


@pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver on the PATH")
def test_a_doubt_confirmed_by_keyboard_changes_the_mark(site, scanned, tmp_path):
    def credit():
        grade(scanned / "exam", [site.out / "answers.csv"], tmp_path / "marks")
        items = read_rows(tmp_path / "marks/items.csv")
        return [float(row["credit"]) for row in items if row["student_id"] == "S1"]

    def press(*keys, then):
        ActionChains(browser).send_keys(*keys).perform()
        wait_for(then)

    def wait_for(path):
        ready = f"return location.pathname.endsWith('{path}') && document.readyState == 'complete'"
        WebDriverWait(browser, 60, 0.05).until(lambda _: browser.execute_script(ready))

    assert credit() == [0, 0, 0]
    first, second = (f"{abs(key):.4g}" for key in site.keys[:2])
    senses = ["t" if key > 0 else "c" for key in site.keys]
    with confirm_command(scanned / "exam", site.out) as address, chromium() as browser:
        browser.get(address)
        assert "token" not in browser.current_url
        WebDriverWait(browser, 60).until(lambda _: browser.switch_to.active_element.text == "Start")
        press(Keys.ENTER, then="/1a")
        press("777", Keys.ENTER, then="/1b")
        assert site.cell(0, "1a") == "777 C"  # the tick stays when the number is retyped
        ActionChains(browser).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()
        wait_for("/1a")
        press(first, senses[0], Keys.ENTER, then="/1b")
        for width in (1280, 360):
            resize(browser, width, 740)
            assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        press(Keys.ESCAPE, then="/pages/2")
        press("1", then="/id")
        press("S3", Keys.ENTER, then="/1b")  # what was skipped comes round again
        press(second, senses[1], Keys.ENTER, then="/")
        assert "No doubts are left" in browser.page_source
        assert not [entry for entry in browser.get_log("browser") if entry["level"] != "INFO"]
    assert credit() == [1, 1, 0]  # although the command was killed
