"""Exams and practice in real Chromium, against `kingpost serve`."""

from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from accessibility import violations
from browser import CHROMIUM, DRIVER, chromium, resize
from online_exam import EVERY_KIND, links_of, make_exam, right_answers
from practice_site import served
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from kingpost.jobs import grade, online

pytestmark = pytest.mark.skipif(
    not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver on the PATH"
)
PRACTICE = "problems/SITE.pratt.sections"


class Desk:
    def __init__(self, browser, site, folder):
        self.browser, self.site, self.folder = browser, site, folder
        self.students = iter(links_of(folder))

    def seat(self):
        """Take a student who has done nothing yet, with a practice cookie of their own."""
        self.student = next(self.students)
        self.link = self.site + links_of(self.folder)[self.student][1:]
        self.browser.delete_all_cookies()
        resize(self.browser, 1280, 900)

    def until(self, condition):
        wait = WebDriverWait(self.browser, 60, 0.05, [StaleElementReferenceException])
        return wait.until(lambda _: condition())

    def one(self, selector):
        def centred():  # clear of the bar at the top
            element = self.browser.find_element("css selector", selector)
            self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
            return element

        return self.until(centred)

    def says(self, selector, text):
        self.until(lambda: text in self.one(selector).get_property("textContent"))

    def holds(self, part, text):
        self.until(lambda: self.one(f"#answer-{part}").get_property("value") == text)

    def type(self, part, text, state="saved"):
        self.one(f"#answer-{part}").send_keys(text)
        if state:
            self.one(f'#state-{part}[data-state="{state}"]')

    def double_click(self, selector):
        ActionChains(self.browser).double_click(self.one(selector)).perform()

    def events(self):
        return [entry.event for entry in online.answer_log(self.folder, self.student)]

    def saved(self):
        log = online.answer_log(self.folder, self.student)
        return {entry.part: entry.text for entry in log if entry.event == "saved"}

    @contextmanager
    def cut_off(self):
        """This tab's saves fail, as on a dead network."""
        self.browser.execute_cdp_cmd("Network.enable", {})
        self.browser.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*/save"]})
        yield
        self.browser.execute_cdp_cmd("Network.setBlockedURLs", {"urls": []})

    @contextmanager
    def other_tab(self, address):
        first = self.browser.current_window_handle
        self.browser.switch_to.new_window("tab")
        self.browser.get(address)
        yield
        self.browser.close()
        self.browser.switch_to.window(first)

    def is_sound(self):
        """Hold the page to axe's rules, and to the width of a small phone."""
        for width in (320, 1280):
            resize(self.browser, width, 800)
            overflow = "const e = document.documentElement; return e.scrollWidth - e.clientWidth"
            assert self.browser.execute_script(overflow) == 0
            assert violations(self.browser) == []


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    roster = "id,name\n" + "".join(f"s{n},Invented Student {n}\n" for n in range(16))
    table, top = (
        'timezone = "UTC"\nchecks = 2',
        'versions = 2\ncourse = "MECH 101"\nlogo = "plate.png"',
    )
    folder = make_exam(tmp_path_factory.mktemp("online"), table, EVERY_KIND, top, roster)
    with served(folder.parent / "data", "--exam", folder) as site, chromium() as browser:
        yield Desk(browser, site.url, folder)


@pytest.fixture
def desk(running):
    running.seat()
    yield running
    running.browser.get(running.site)
    # A script's error and a breach of the security policy show here.
    assert [
        each for each in running.browser.get_log("browser") if each["source"] != "network"
    ] == []


@pytest.fixture(params=["exam", "practice"])
def opened(request, desk):
    """Return the page's address and the ids of two boxes."""
    address, parts = (
        (desk.link, ("1a", "1b")) if request.param == "exam" else (desk.site + PRACTICE, "01")
    )
    desk.browser.get(address)
    return address, *parts


def test_two_tabs_lose_nothing_and_ask_where_they_differ(desk, opened):
    address, one, two = opened
    with desk.cut_off():  # so that this tab stays stale
        with desk.other_tab(address):
            desk.type(one, "5")
            desk.type(two, "7")
        desk.type(one, "6", "unsaved")
    desk.says(".rival blockquote", "5")
    desk.holds(two, "7")
    desk.is_sound()
    desk.one('[name="restore"]').click()
    desk.holds(one, "5")
    desk.browser.refresh()
    desk.holds(one, "5")
    assert not desk.browser.find_elements("css selector", ".rival")


def test_a_reload_and_back_in_mid_word_lose_nothing(desk, opened):
    address, one, two = opened
    desk.type(one, "12.5 C", None)
    desk.browser.refresh()
    desk.holds(one, "12.5 C")
    desk.type(two, "7", None)
    desk.browser.get(desk.site + "progress")
    with desk.other_tab(address):
        desk.holds(two, "7")
        desk.type(two, "5")
    desk.browser.back()
    desk.holds(two, "75")
    desk.says(f"#said-{one}", "Read as 12.5 kN C.")


def test_a_lost_connection_is_shown_and_outlasts_a_reload(desk, opened):
    _, one, two = opened
    with desk.cut_off():
        desk.type(one, "5", "unsaved")
        desk.says("#fault", "cannot be reached")
        desk.browser.refresh()
        desk.holds(one, "5")
        desk.type(two, "7", "unsaved")
    for part in (one, two):
        desk.one(f'#state-{part}[data-state="saved"]')
    assert desk.browser.execute_script("return localStorage.length") == 0
    desk.browser.refresh()
    desk.holds(one, "5")
    desk.holds(two, "7")


def test_a_double_click_counts_once(desk):
    desk.browser.get(desk.site + PRACTICE)
    desk.type(0, "98765", None)
    desk.double_click("#check")
    desk.says("#said-0", "Not right.")
    desk.one("#hint").click()  # which waits its turn behind the second click
    desk.one("#hint-1")
    desk.is_sound()
    desk.one("#reveal").click()
    desk.one("#solution h2")
    desk.is_sound()
    desk.browser.get(desk.site + "progress")
    assert desk.one("#sections td:nth-of-type(2)").text == "1"

    desk.browser.get(desk.link)
    desk.type("1a", "98765", None)
    desk.double_click("#check-1")
    desk.says("#checks-1", "1 check left")
    desk.one("#review").click()
    desk.double_click("#hand-in")
    desk.one("#receipt")
    assert [desk.events().count(event) for event in ("checked", "handed_in")] == [1, 1]


def test_at_the_deadline_what_was_typed_counts_with_no_button_pressed(desk):
    desk.browser.get(desk.link)
    desk.type("2a", "Triangles are", None)
    online.extend(desk.folder, desk.student, closes=datetime.now(UTC) + timedelta(hours=1))
    desk.type("1a", "5")
    desk.says("#clock", "Time left: 59:")
    online.extend(desk.folder, desk.student, closes=datetime.now(UTC) + timedelta(seconds=6))
    desk.type("2a", " rigid.", None)
    desk.says("h1", "Your answers are handed in")
    assert desk.saved() == {"2a": "Triangles are rigid.", "1a": "5"}


def test_what_a_dead_network_held_past_the_deadline_comes_back_with_an_extension(desk):
    desk.browser.get(desk.link)
    desk.type("1a", "5")
    with desk.cut_off():
        desk.type("1b", "7", "unsaved")
        online.extend(desk.folder, desk.student, closes=datetime.now(UTC) - timedelta(seconds=9))
    desk.says("#late", "1b 7")
    desk.is_sound()
    assert desk.saved() == {"1a": "5"}
    online.extend(desk.folder, desk.student)
    desk.browser.refresh()
    desk.one('#state-1b[data-state="saved"]')
    assert desk.saved() == {"1a": "5", "1b": "7"}


def test_every_page_and_kind_of_part_from_waiting_to_the_solutions(desk, tmp_path):
    right, folder = right_answers(desk.folder, desk.student), desk.folder
    online.open_online(folder, minutes=30)
    online.extend(folder, desk.student, opens=datetime.now(UTC) + timedelta(hours=1))
    for path in ("", "progress", "nowhere", "exam/nowhere", desk.link.removeprefix(desk.site)):
        desk.browser.get(desk.site + path)
        desk.is_sound()
    online.extend(folder, desk.student, opens=datetime.now(UTC) + timedelta(seconds=3))
    desk.browser.refresh()
    desk.one("#start")  # it comes by itself
    desk.is_sound()
    desk.one("#start").click()

    for part in ("1a", "1b", "1c"):
        desk.type(part, right[part].lstrip("-") + Keys.ENTER, None)
        desk.one(
            f'[data-box="{part}"] .sense[value="{"C" if "-" in right[part] else "T"}"]'
        ).click()
    desk.type("2a", "Rigid.", None)
    desk.one('[name="3a"]').click()
    desk.one('[name="3a"][value=""]').click()
    for part in ("3a", "6a"):
        desk.one(f'[name="{part}"][value="{right[part]}"]').click()
    desk.type("4a", right["4a"], None)
    assert desk.one("#figure-4 img").get_property("naturalWidth") > 0
    for member in right["5a"].split(", "):
        ActionChains(desk.browser).click(desk.one(f'#figure-5 [data-member="{member}"]')).perform()
    desk.one("#check-1").click()
    desk.says("#said-1c", "Correct.")
    assert desk.events().count("checked") == 1
    desk.is_sound()
    desk.one("#review").click()
    desk.one("#hand-in")
    desk.is_sound()
    desk.one("#hand-in").click()
    desk.one("#receipt")
    desk.is_sound()

    grade(folder, [folder / "instructor/answers.sqlite"], tmp_path)
    online.release(
        folder, marks=True, reasons=True, solutions=True, at_once=True, marks_from=tmp_path
    )
    desk.browser.refresh()
    desk.says("#score", "50 of 60 points")
    desk.is_sound()
    online.release(folder)
    online.open_online(folder, minutes=None)
