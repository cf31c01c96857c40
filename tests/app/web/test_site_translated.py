"""The site's own words: its templates, its script's strings and its refusals."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from made_up_language import english_in, made_up, made_up_language
from practice_site import site_in, words
from werkzeug.exceptions import TooManyRequests

from kingpost.app.web.job_cache import JobCache
from kingpost.app.web.limits import SETS, RateLimiter
from kingpost.common.translation import current_language
from kingpost.templates import FOLDER

WEB = FOLDER / "web"


@pytest.mark.parametrize("name", sorted(str(p.relative_to(WEB)) for p in WEB.rglob("*.html")))
def test_a_template_has_no_words_of_its_own(name):
    html = re.sub(r"\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}", " ", (WEB / name).read_text("utf-8"))
    spoken = re.findall(r'(?:aria-label|alt|title|placeholder)="(.*?)"', html)
    assert english_in(" ".join([words(html), *spoken])) == set()


def test_the_page_gives_the_script_each_of_its_strings():
    macros = (WEB / "boxes" / "fields.html").read_text("utf-8")
    page = re.search(r'id="announcer".*?</p>', macros, re.S)[0]
    given = [re.sub("-(.)", lambda m: m[1].upper(), n) for n in re.findall(r"data-(\S+)=", page)]
    scripts = " ".join(path.read_text("utf-8") for path in WEB.rglob("*.js"))
    calls = re.findall(r"\bwords\((.*?)\)", scripts)
    states = {"saving", "saved", "unsaved"}  # a box's state is the name of its words
    assert set(re.findall(r'"(\w+)"', " ".join(calls))) | states == set(given)


@pytest.mark.parametrize(
    ("address", "status"),
    [("/nowhere", 404), ("/forget", 405), ("/sets?count=21", 400), ("/sets?paper=a0", 400)],
)
def test_a_refusal_is_in_the_language_of_the_request(tmp_path, address, status):
    with made_up_language():
        response = site_in(tmp_path).test_client().get(address)
    assert response.status_code == status
    assert '<html lang="xx">' in response.text
    assert english_in(words(response.text)) <= {"paper", "letter"}  # as the address spells them


def test_a_refused_form_and_a_rate_limit_are_translated(tmp_path):
    limiter = RateLimiter(lambda: 0)
    with made_up_language():
        page = words(site_in(tmp_path).test_client().post("/forget").text)
        assert made_up("needs its cookie") in page
        with pytest.raises(TooManyRequests) as refusal:
            limiter.count_request(SETS._replace(browser=0), "a", "lab")
    assert english_in(f"{page} {refusal.value.description}") == set()


def test_a_job_runs_in_its_callers_language_and_is_kept_apart():
    jobs = JobCache(lambda: ThreadPoolExecutor(1), 10)
    assert jobs.make("key", current_language) == "en"
    with made_up_language():
        assert not jobs.has("key")
        assert jobs.make("key", current_language) == "xx"
    jobs.close()
