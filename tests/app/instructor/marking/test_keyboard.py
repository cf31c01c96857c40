"""An exam is marked in Chromium by keyboard alone, and axe-core sees every page on the way."""

import pytest
from accessibility import violations
from browser import CHROMIUM, DRIVER, chromium, resize
from own_exam import WRITTEN, issued
from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait
from teaching import teach_command

from kingpost.jobs import grade
from kingpost.scanner.simulation import Written, simulate_scans

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs Chromium and its driver")

EXAM = f"""scan = true
[[questions]]
text = "Find both."
answers = [
  {{ name = "P", formula = "1750", unit = "N" }},
  {{ name = "Q", formula = "20", unit = "N" }},
]
{WRITTEN}solution = "A triangle is rigid."
"""
TYPED = """student_id,1a,1b,2a
S001,"1,750",see my paper,They are rigid.
S002,1750,see my paper,They look strong.
X003,1750,21,No idea at all.
Y,1,2,Not in this class.
"""


class Keyboard:
    def __init__(self, browser):
        self.browser, self.seen = browser, []

    @property
    def text(self):
        return self.browser.find_element("tag name", "main").text

    def leave(self, action):
        """Do what leads to another page, and wait for that page."""
        self.browser.execute_script("window.old = true")
        action()
        loaded = "return !window.old && document.readyState == 'complete' && !window.job"
        wait = WebDriverWait(self.browser, 120, 0.05, [WebDriverException])
        wait.until(lambda browser: browser.execute_script(loaded))
        # The focus is given when the page is first drawn.
        self.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        return self

    def type(self, *keys, holding=None):
        chain = ActionChains(self.browser)
        chain = chain.key_down(holding) if holding else chain
        chain.send_keys(*keys)
        (chain.key_up(holding) if holding else chain).perform()
        return self

    def press(self, *keys, holding=None):
        return self.leave(lambda: self.type(*keys, holding=holding))

    def tab_to(self, words):
        said = """const e = document.activeElement;
            return e == document.body ? "" : (e.labels?.[0] ?? e).textContent"""
        for _ in range(80):
            if words in self.type(Keys.TAB).browser.execute_script(said):
                return self
        raise AssertionError(f"Tab does not reach {words!r}")

    def open(self, words):
        return self.tab_to(words).press(Keys.ENTER)

    def choose_file(self, words, path):
        """The system's own dialogue is out of a test's reach."""
        box = self.tab_to(words).browser.switch_to.active_element
        return self.leave(lambda: box.send_keys(str(path)))

    def check(self, words):
        assert words in self.text
        resize(self.browser, 360, 740)
        too_wide = "const e = document.documentElement; return e.scrollWidth > e.clientWidth"
        assert not self.browser.execute_script(too_wide), words
        assert violations(self.browser) == [], words
        resize(self.browser, 1280, 800)
        return self


def test_an_exam_is_marked_by_keyboard(tmp_path):
    exam = issued(tmp_path, EXAM, 5, "pdf", solutions=False)
    scanned = {exam.sheets[3].code: {"1a": Written("4203", struck=True)}}
    simulate_scans(tmp_path / "exam", scanned, tmp_path / "pile.pdf")
    (tmp_path / "typed.csv").write_text(TYPED, encoding="utf-8")
    with teach_command(tmp_path) as address, chromium() as browser:
        browser.get(address)
        browser.get(address.partition("?")[0] + "exams/exam/answers")
        keys = Keyboard(browser)
        keys.choose_file("Scanned sheets", tmp_path / "pile.pdf").check("1 answer in doubt")
        keys.choose_file("Typed answers", tmp_path / "typed.csv").check("How typed.csv was read")
        keys.open("Go on to the review").check("5 decisions to make")

        keys.press(Keys.ENTER).check("1 to settle").press(Keys.ENTER).check("Answer 1a")
        keys.press("1750", Keys.ENTER).press(Keys.ENTER).press(Keys.ENTER).check("'X003'")
        keys.press("S009", Keys.ENTER).check("Nobody on the roster").press("S003", Keys.ENTER)
        keys.press("l", holding=Keys.ALT).check("Absent").press(Keys.ENTER).check("1,750")
        keys.press("2").check("2 like answers")  # the second reading, 1.75
        assert "Undid: Read 1a" in keys.press("z", holding=Keys.CONTROL).text
        keys.press(Keys.ESCAPE).press("o").press("r", "20", Keys.ENTER)
        assert "S002, answer 1b" in keys.text
        keys.press("p", "2.5", Keys.TAB, "Half for the method", Keys.ENTER).press(Keys.ENTER)

        keys.press(Keys.ENTER).check("0 of 4 marked").press(Keys.ENTER)
        keys.press("4", Keys.ENTER).press("1", Keys.TAB, "Say why", Keys.ENTER).check(
            "Given before"
        )
        keys.type("1", holding=Keys.ALT).press(Keys.ENTER).check("all their pages")
        assert "No idea" in keys.press("b", holding=Keys.ALT).text
        keys.press(Keys.ESCAPE).press("2", Keys.ENTER)

        keys.open("Rules").tab_to("Tolerance").press("6", Keys.ENTER)
        keys.check("1 student's marks would change").press(Keys.ENTER)
        keys.open("History").check("Tolerance of every question: 6%")
        keys.open("Results").check("Nothing is undecided").open("S002").check("Half for the method")
        browser.get(address.partition("?")[0] + "exams/exam/results/report")
        keys.check("Class report")
        assert [
            line
            for line in browser.get_log("browser")
            if "422" not in line["message"] and line["level"] == "SEVERE"
        ] == []
    graded = grade(tmp_path / "exam", [], tmp_path / "marks")
    assert [each.score for each in graded.students] == [14, 8.5, 11, 7, None]
    assert graded.review == ()
