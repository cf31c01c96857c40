"""axe-core, run in the page that a selenium browser shows."""

from functools import cache
from importlib.metadata import distribution

_RUN = (
    "axe.run().then(result => arguments[0](result.violations), error => arguments[0](`${error}`))"
)


@cache
def _source():
    path = distribution("axe-playwright-python").locate_file("axe_playwright_python/axe.min.js")
    return path.read_text(encoding="utf-8")


def violations(browser):
    """Return a line for each element that breaks one of axe's default rules."""
    browser.execute_script(_source())
    found = browser.execute_async_script(_RUN)
    assert isinstance(found, list), found
    return [
        f"{rule['id']} at {node['target']}: {node['failureSummary']}"
        for rule in found
        for node in rule["nodes"]
    ]
