"""The [online] table: when an exam can be answered, for how long, and at which address."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import UTC, date, datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from ..common.errors import suggest
from ..common.files.entries import Entry

MAX_MINUTES = 14 * 24 * 60
MAX_CHECKS = 100

_ADDRESS = re.compile(
    r"https?://([a-z\d][a-z\d.-]*|\[[\da-f:]+\])(:\d{1,5})?(/[\w~-][\w.~-]*)*", re.I | re.A
)
_LONGEST_ADDRESS = 120
_YEARS = range(1970, 2201)


@dataclass(frozen=True)
class OnlineSettings:
    timezone: str = ""
    opens: datetime | None = None  # in UTC
    closes: datetime | None = None
    minutes: int | None = None  # counted from when the student starts
    address: str = ""  # of the site as students reach it, with no slash at its end
    checks: int = 0  # of each question. With none it is an exam, and with some it is homework

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone or "UTC")

    def shown(self, time: datetime) -> str:
        """Return a time as an instructor reads it, and could type it."""
        return f"{time.astimezone(self.zone):%Y-%m-%d %H:%M} {self.zone}"


ONLINE_KEYS = tuple(field.name for field in fields(OnlineSettings))


def read_online(table: Entry) -> OnlineSettings:
    """Read the table. Its times are in its own zone, unless they give an offset."""
    table.table(ONLINE_KEYS)
    timezone = _timezone(table["timezone"])
    opens, closes = (read_time(table[key], timezone) for key in ("opens", "closes"))
    if opens and closes and closes <= opens:
        raise table["closes"].error("it is not after the opening time. Check both dates.")
    return OnlineSettings(
        timezone=timezone,
        opens=opens,
        closes=closes,
        minutes=whole_number(table["minutes"], 1, MAX_MINUTES),
        address=read_address(table["address"]),
        checks=whole_number(table["checks"], 0, MAX_CHECKS) or 0,
    )


def as_table(settings: OnlineSettings) -> dict[str, Any]:
    """Return JSON that `read_online` reads back."""
    values: Mapping[str, Any] = vars(settings)
    return {
        key: value.isoformat() if isinstance(value, datetime) else value
        for key, value in values.items()
    }


def read_time(entry: Entry, timezone: str) -> datetime | None:
    """Return the instant in UTC.

    >>> read_time(Entry("2027-07-01 09:00", "exam.toml"), "Europe/Oslo").isoformat()
    '2027-07-01T07:00:00+00:00'
    """
    if entry.value in (None, ""):
        return None
    time = _date_and_time(entry)
    if not timezone:
        raise entry.error('a time needs its zone. Give one, such as timezone = "Europe/Oslo".')
    if time.tzinfo:
        return time.astimezone(UTC)
    first, second = (time.replace(tzinfo=ZoneInfo(timezone), fold=fold) for fold in (0, 1))
    if first.utcoffset() == second.utcoffset():
        return first.astimezone(UTC)
    said = f"{time:%H:%M} on {time:%Y-%m-%d}"
    if first.timestamp() > second.timestamp():
        raise entry.error(
            f"there is no {said} in {timezone}: the clocks go forward and skip it. Give a time "
            "before or after the change."
        )
    raise entry.error(
        f"{said} comes twice in {timezone}, as the clocks go back. Give another time, or write "
        f"{first.isoformat()} for the first or {second.isoformat()} for the second."
    )


def _date_and_time(entry: Entry) -> datetime:
    time, fix = entry.value, "Write a date and a time, such as 2027-01-15T09:00:00."
    if isinstance(time, str) and re.match(r"\s*\d{4}-\d\d-\d\d[T ]\d\d:\d\d", time):
        try:
            time = datetime.fromisoformat(time.strip())
        except ValueError:
            raise entry.error(f"{time[:40]!r} is no time that a calendar has. {fix}") from None
    if not isinstance(time, datetime):
        fault = "has no time of day" if isinstance(time, date) else "is not a date with a time"
        raise entry.error(f"{str(time)[:40]!r} {fault}. {fix}")
    if time.year not in _YEARS:
        raise entry.error(f"the year {time.year} is out of range. {fix}")
    return time


def whole_number(entry: Entry, least: int, most: int) -> int | None:
    """Return the number, which a form gives as text, or None if there is none."""
    if (value := entry.value) in (None, ""):
        return None
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
        value = int(value)
    if type(value) is not int or not least <= value <= most:
        raise entry.error(f"{value!r:.40} will not do. Give a whole number, {least} to {most:,}.")
    return value


def read_address(entry: Entry) -> str:
    address = entry.text("").strip().rstrip("/")
    if address and not (len(address) <= _LONGEST_ADDRESS and _ADDRESS.fullmatch(address)):
        raise entry.error(
            f"{address[:80]!r} is not the address of a site. Give it as students reach it, such "
            f"as https://example.edu/statics, in at most {_LONGEST_ADDRESS} plain characters."
        )
    return address


def _timezone(entry: Entry) -> str:
    if not (name := entry.text("").strip()):
        return ""
    if found := time_zones().get(name.lower().replace(" ", "_")):
        return found
    cities = {zone.rpartition("/")[2].lower(): zone for zone in time_zones().values()}
    hint = suggest(cities.get(name.lower().replace(" ", "_"), name), time_zones().values())
    if not hint.endswith("?"):
        hint = "Name a region and a city, such as Europe/Oslo or America/New_York."
    raise entry.error(f"there is no time zone {name[:60]!r}. {hint}")


@cache
def time_zones() -> dict[str, str]:
    """Return the name of each zone, by its lower case."""
    # EST never changes for summer, which few who write it know; localtime differs by machine.
    names = sorted(name for name in available_timezones() if "/" in name or name == "UTC")
    return {name.lower(): name for name in names}
