"""`kingpost teach` as a lecturer uses it, with axe-core on each page at phone and desktop width.

The students are invented, and the paper's scan is simulated.
"""

import csv
from fractions import Fraction

import pytest
from accessibility import violations
from browser import CHROMIUM, DRIVER, chromium, resize
from PIL import Image
from selenium.common import WebDriverException
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait
from teaching import teach_command

from kingpost.generator.stored import read_exam
from kingpost.scanner.simulation import simulate_scans

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs Chromium and its driver")

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Midterm (77)
    Points Possible,,,,,10.00
"One, Invented",11,S1,one,Statics,
"Two, Invented",12,S2,two,Statics,
"Three, Invented",13,S3,three,Statics,
"""
_IS_STILL = """return document.readyState == "complete" && !window.left
    && !document.querySelector("#job, #preview[aria-busy], #preview:empty")"""


class Person:
    def __init__(self, browser):
        self.browser = browser

    def until(self, test):
        wait = WebDriverWait(self.browser, 180, 0.1, [WebDriverException])
        return wait.until(lambda _: test())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def find(self, selector):
        """`selector` is CSS, or else the start of a link's or a button's words after a ›."""
        words = f'(//a|//button|//summary)[starts-with(normalize-space(), "{selector[1:]}")]'
        how = ("xpath", words) if selector[0] == "›" else ("css selector", selector)
        found = self.until(lambda: self.browser.find_element(*how))
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", found)
        return found

    def reads(self, selector, words):
        self.until(lambda: words in self.find(selector).text)

    def leaving(self, action):
        """Do what loads another page, and wait for that and for any job that it starts."""
        self.browser.execute_script("window.left = true")
        action()
        self.until(lambda: self.browser.execute_script(_IS_STILL))

    def press(self, selector, confirm=False):
        button = self.find(selector)
        self.leaving(lambda: button.click() or (confirm and self.browser.switch_to.alert.accept()))

    def keys(self, *keys):
        """Type into whatever the page has put the focus on."""
        self.until(lambda: self.browser.switch_to.active_element.tag_name != "body")
        self.leaving(lambda: self.browser.switch_to.active_element.send_keys(*keys, Keys.ENTER))

    def type(self, selector, text):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text)

    def choose(self, selector, value):
        Select(self.find(selector)).select_by_value(value)

    def drop(self, name, path):
        box = self.find(f"[type=file][name={name}]")
        self.leaving(lambda: box.send_keys(str(path)))

    def check_page(self):
        self.until(lambda: self.browser.execute_script(_IS_STILL))
        for width in (360, 1366):
            resize(self.browser, width, 800)
            wide = self.browser.execute_script("return document.documentElement.scrollWidth")
            assert (wide <= width, violations(self.browser)) == (True, []), self.browser.current_url
        logged = [e["message"] for e in self.browser.get_log("browser") if e["level"] != "INFO"]
        assert [line for line in logged if "status of 4" not in line] == []


@pytest.fixture
def lecturer(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    with teach_command(tmp_path / "course") as address, chromium() as browser:
        saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
        browser.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
        resize(browser, 1366, 800)
        browser.get(address)
        yield Person(browser)


def _downloaded(person, words, pattern, folder):
    person.find(words).click()
    [path] = person.until(lambda: list(folder.glob(pattern)))
    return path


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _build(me):
    me.check_page()
    me.keys("Midterm")
    me.check_page()
    me.press("[name=family][value=pratt]")
    me.choose("#kind", "sections")
    me.type("#points", "6")
    me.reads("#preview", "method of sections")
    me.press("#save")
    me.check_page()
    me.press("›+Add a question")
    me.press("[value=written]")
    me.type("#points", "4")
    me.press("#save")
    me.press("›Heading and sheets")
    me.find("#scan").click()
    me.press("#save")
    me.check_page()
    me.press("›Exam file")
    me.check_page()
    # A known seed, so that the simulated handwriting is the same in every run.
    me.browser.execute_script("text.value = text.value.replace(/seed = .*/, 'seed = 1')")
    me.press("›Save")


def _generate(me, roster):
    me.press("›Next: the students")
    me.check_page()
    me.drop("roster", roster)
    me.reads(".lede", "3 students")
    me.check_page()
    me.press("›Generate for 3 students")
    me.check_page()


def _open_online(me):
    me.press("›Online")
    me.check_page()
    me.press("›Make the links")
    me.check_page()
    me.type("#port", "0")
    me.press("›Start the site")


def _answer_online(student, link, answers):
    student.browser.get(link)
    for part, text in answers.items():
        student.find(f"#answer-{part}").send_keys(text)
    student.press("#review")
    student.press("#hand-in")
    student.find("#receipt")


def _review(me, on_paper, written_marks):
    me.press("›Review")
    while me.all("a[href$='/scans/'][autofocus]"):
        me.keys()
        me.keys()
        while me.all("#answer"):
            part = me.browser.current_url.rpartition("/")[2]
            me.keys(on_paper[part]) if part in on_paper else me.press("[name=blank]")
        me.press("›Review")
    me.press("#start")
    me.reads("main", "Two, Invented")
    me.keys()
    me.press("›Mark them")
    me.keys()
    for name, points in written_marks.items():
        me.reads("main", name)
        me.keys(points)


def test_from_an_empty_folder_to_a_filled_gradebook(lecturer, tmp_path):
    me, exam = lecturer, tmp_path / "course" / "midterm"
    (export := tmp_path / "export.csv").write_text(CANVAS, encoding="utf-8")
    _build(me)
    _generate(me, export)
    assert _downloaded(me, "›All the sheets", "*print.pdf", tmp_path).read_bytes()[:4] == b"%PDF"
    _open_online(me)
    links = [row["link"] for row in _rows(_downloaded(me, "›Table for", "*links.csv", tmp_path))]

    variants = list(read_exam(exam).variants)
    one, two, three = (
        {
            f"1{letter}": f"{abs(force):.4g} {'T' if force > 0 else 'C'}"
            for letter, part in zip("abc", variant.problems[0].parts, strict=True)
            for force in [float(Fraction(part.precise))]
        }
        for variant in variants
    )
    two["1a"] = f"-{two['1a'][:-1]}T"  # which contradicts itself: half its 2 points, and a review
    del three["1c"]
    with chromium() as phone:
        resize(phone, 360, 740)
        student = Person(phone)
        _answer_online(student, links[0], one | {"2a": "A triangle cannot change its shape."})
        _answer_online(student, links[1], two | {"2a": "They are strong."})
        me.reads(".figures", "Finished\n2")  # with no reload
        me.check_page()
        me.press("›One, Invented")
        me.reads("main", "A triangle cannot change its shape.")
        me.check_page()

        simulate_scans(exam, {variants[2].code: three}, tmp_path / "paper.pdf")
        me.press("›Answers")
        me.drop("scans", tmp_path / "paper.pdf")
        _review(me, three, {"One, Invented": "4", "Two, Invented": "2", "Three, Invented": "0.5"})
        me.press("›Results")
        me.reads("#undecided", "Nothing is undecided")
        me.drop("gradebook", export)
        filled = _rows(_downloaded(me, "›The filled gradebook", "*gradebook*.csv", tmp_path))
        marks = {row["SIS User ID"]: float(row["Midterm (77)"]) for row in filled[1:]}
        assert marks == {"S1": 6 + 4, "S2": 5 + 2, "S3": 4 + 0.5}

        phone.get(links[1])
        assert not student.all("#score")
        me.press("›Online")
        for name in ("marks", "reasons", "solutions"):
            me.find(f"#release [name={name}]").click()
        me.press("#release button", confirm=True)
        me.check_page()
        phone.get(links[1])
        student.reads("#score", "7")
    me.press(".brand")
    me.reads(".exams", "Online now")
    me.check_page()


def test_the_builder_follows_typing_and_loses_none_of_it(lecturer, tmp_path):
    me, file = lecturer, tmp_path / "course" / "quiz.toml"
    me.keys("Quiz")
    me.find("#filter").send_keys("pulley")
    assert [each.get_attribute("value") for each in me.all("li:not([hidden]) > [name=family]")] == [
        "wall-pulley"
    ]
    me.press("[value=own]")
    me.type("[name='parameters.0.values']", "30")
    me.type("[name='parameters.1.values']", "110")
    for _ in range(2):
        me.find("›Add an answer").click()
    me.type("[name='answers.2.name']", "V")
    me.type("[name='answers.2.formula']", "A*t")
    me.reads("#answers-error", "'t' is no parameter")
    me.check_page()
    me.find("›Add a parameter").click()
    me.browser.switch_to.active_element.send_keys("t", Keys.TAB, "2")
    me.find("[name=view][value=solution]").click()
    me.reads("#preview", "6600")  # 30 by 110 by 2
    assert "A*t" not in file.read_text("utf-8")

    me.find("›Marking rules").click()
    me.check_page()
    me.press("#leaving [value=save]")
    me.reads("h1", "Marking rules")
    assert 'formula = "A*t"' in file.read_text("utf-8")
    me.check_page()

    me.press(".outline li a")
    me.find("›Picture").click()
    me.drop("upload_picture", file)
    me.reads("#picture-error", "is not an image")
    Image.new("L", (200, 100), 128).save(tmp_path / "plate.png")
    me.drop("upload_picture", tmp_path / "plate.png")
    me.until(lambda: me.find("#preview img").get_property("naturalWidth"))
    me.check_page()

    me.press("›Online")
    me.check_page()
    me.press("›Students and printing")
    me.drop("roster", tmp_path / "plate.png")
    me.check_page()
    me.press("›Use another file")
    me.find("›No class list").click()
    me.type("#count", "90000")
    me.find("›Generate").click()
    me.until(lambda: " of 90000" in me.find("#stage").text)
    assert violations(me.browser) == []
    me.press("›Stop")
    me.reads(".messages", "You stopped it")
    assert sorted(path.name for path in file.parent.iterdir()) == ["plate.png", "quiz.toml"]

    me.find("›No class list").click()
    me.type("#count", "1")
    me.press("›Generate")
    file.write_text(file.read_text("utf-8").replace("A*t", "A*t/2"), encoding="utf-8")
    me.press("›Students and printing")
    me.reads("#changed", "has changed")
    me.check_page()
    file.unlink()
    me.press("›Build")
    me.check_page()
    me.browser.get(me.browser.current_url + "/nowhere")
    me.check_page()
