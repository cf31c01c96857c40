"""The site in real Chromium, against `kingpost serve`."""

import pytest
from browser import CHROMIUM, DRIVER, chromium, resize
from practice_site import keys, problem_at, served
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

pytestmark = pytest.mark.skipif(
    not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver on the PATH"
)


class Page:
    def __init__(self, browser, site):
        self.browser, self.site = browser, site

    def open(self, code):
        self.browser.get(f"{self.site}problems/{code}")
        return problem_at(self.browser.current_url)

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def until(self, condition):
        wait = WebDriverWait(self.browser, 60, 0.05, [StaleElementReferenceException])
        return wait.until(lambda _: condition())

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def says(self, selector, text):
        return self.until(lambda: text in self.one(selector).get_property("textContent"))

    def press(self, *typed):
        ActionChains(self.browser).send_keys(*typed).perform()

    def click_member(self, name):
        ActionChains(self.browser).click(self.one(f'line[data-member="{name}"]')).perform()

    def focused(self, attribute):
        return self.browser.switch_to.active_element.get_dom_attribute(attribute)

    def tab_to(self, attribute, value):
        for _ in range(20):
            self.press(Keys.TAB)
            if self.focused(attribute) == value:
                return
        pytest.fail(f"Tab never reaches {attribute}={value}")


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data")) as site, chromium() as browser:
        yield Page(browser, site.url)


@pytest.fixture
def page(running):
    running.browser.delete_all_cookies()
    resize(running.browser, 1280, 900)
    yield running
    # A script's error, a missing file and a breach of the security policy all show here.
    assert running.browser.get_log("browser") == []


def test_a_student_picks_a_topic_errs_takes_a_hint_succeeds_and_sees_progress(page):
    page.browser.get(page.site)
    page.one('[name="level"][value="2"]').click()
    page.one('button[value="sections"]').click()
    page.says(".trail", "Method of sections · Level 2")
    problem = problem_at(page.browser.current_url)
    right = keys(problem)
    part = next(index for index, key in enumerate(right) if float(key))

    page.one(f"#answer-{part}").send_keys(keys(problem, -1)[part])
    page.says(f"#said-{part}", "Read as")
    assert page.one(f"#said-{part} .verdict").text == ""
    page.one("#check").click()
    page.says(f"#said-{part}", "consistent with the sense reversed")
    page.says('[role="status"]', "consistent with the sense reversed")

    page.one("#hint").click()
    page.says("#hint-1", "where to look")
    assert len(page.all("#hints li")) == 1

    for box, key in zip(page.all(".answer input"), right, strict=True):
        box.clear()
        box.send_keys(key)
    page.one("#check").click()
    page.says("#summary", "Problem solved.")

    page.one('nav [href$="/progress"]').click()
    page.says("#totals", "Problems solved: 1 of 1 tried.")
    assert [cell.text for cell in page.all("#sections td")][:2] == ["1 of 1", "2"]


def test_zero_force_members_are_picked_in_the_figure(page):
    (part,) = page.open("PICK.zero-force.L2").parts
    zeros = part.exact.split(", ")
    other = next(name for name in part.options if name not in zeros)
    page.one("#answer-0").send_keys(other[::-1].lower())
    page.one(f'[data-member="{other}"][aria-checked="true"]')
    for name in (*zeros, other):
        page.click_member(name)
    page.says("#said-0", f"Read as {part.exact}.")
    assert len(page.all('[aria-checked="true"]')) == len(zeros)
    page.one("#check").click()
    page.says("#summary", "Problem solved.")


def test_the_keyboard_alone_is_enough(page):
    problem = page.open("SITE.pratt.sections")
    page.tab_to("role", "button")
    page.press(Keys.ARROW_RIGHT)
    member = page.focused("data-member")
    page.press(Keys.ENTER)
    part = [part.quantity for part in problem.parts].index(member)
    assert page.focused("id") == f"answer-{part}"
    page.press(keys(problem)[part], Keys.ENTER)
    page.says("#summary", "1 of 3 correct")
    for number in (1, 2):
        page.tab_to("id", "hint")
        page.press(Keys.ENTER)
        page.until(lambda number=number: page.focused("id") == f"hint-{number}")
    page.tab_to("id", "reveal")
    page.press(Keys.SPACE)
    page.until(lambda: page.focused("id") == "solution")
    assert page.one("#solution math").size["width"] > 0

    page.open("PICK.zero-force.L2")
    page.tab_to("role", "checkbox")
    page.press(Keys.END, Keys.SPACE)
    page.says("#said-0", f"Read as {page.focused('data-member')}.")


@pytest.mark.parametrize("topic", ["joints", "frames", "zero-force", "classify", "capacity"])
def test_a_small_phone_needs_no_sideways_scrolling_and_every_control_has_a_name(page, topic):
    resize(page.browser, 320, 640)
    page.open(f"EACH.{topic}")
    page.one("#reveal").click()
    page.one("#solution h2")
    for path in (None, "", "progress")[: 3 if topic == "joints" else 1]:
        if path is not None:
            page.browser.get(page.site + path)
        overflow = "const e = document.documentElement; return e.scrollWidth - e.clientWidth"
        assert page.browser.execute_script(overflow) == 0
        for control in page.all("input, select, button, #figure svg"):
            assert control.accessible_name or not control.is_displayed()
