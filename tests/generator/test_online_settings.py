from datetime import UTC, datetime

import pytest

from kingpost.common.errors import InputError
from kingpost.common.files.entries import Entry
from kingpost.common.files.toml_files import parse_toml
from kingpost.generator.online_settings import OnlineSettings, as_table, read_online

OSLO = 'timezone = "Europe/Oslo"\n'


def read(text):
    return read_online(Entry(parse_toml(f"[online]\n{text}", "exam.toml"), "exam.toml")["online"])


def test_every_key_is_optional():
    assert read("") == OnlineSettings()


def test_the_whole_table_is_read_and_survives_being_stored():
    settings = read(
        """timezone = "europe/oslo"
        opens = 2027-01-15T09:00:00
        closes = "2027-01-15 17:00"
        minutes = 90
        checks = 3
        address = "https://example.edu/statics/"
        """
    )
    # Norway is an hour ahead of UTC in winter.
    times = (datetime(2027, 1, 15, hour, tzinfo=UTC) for hour in (8, 16))
    assert settings == OnlineSettings("Europe/Oslo", *times, 90, "https://example.edu/statics", 3)
    assert read_online(Entry(as_table(settings), "")) == settings


def test_an_offset_settles_a_time_that_comes_twice():
    first, second = (read(f"{OSLO}closes = 2027-10-31T02:30:00+0{n}:00").closes for n in (2, 1))
    assert (first.hour, second.hour) == (0, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        # The EU changes on the last Sundays of March and October, and the US on others.
        (f"{OSLO}opens = 2027-03-28T02:30:00", "opens: there is no 02:30 on 2027-03-28"),
        (f"{OSLO}closes = 2027-10-31T02:30:00", r"closes: .* comes twice.*02:30:00\+01:00 for the"),
        ('timezone = "America/New_York"\nopens = 2027-03-14T02:00:00', "the clocks go forward"),
        ('timezone = "America/New_York"\nopens = 2027-11-07T01:00:00', "the clocks go back"),
        ("opens = 2027-01-15T09:00:00", "opens: a time needs its zone"),
        ("opens = 2027-01-15T09:00:00Z", "opens: a time needs its zone"),
        (f"{OSLO}closes = 2027-01-15", "closes: '2027-01-15' has no time of day"),
        (f'{OSLO}closes = "2027-01-15"', "closes: .* is not a date with a time"),
        (f"{OSLO}closes = 17:00:00", "closes: .* is not a date with a time"),
        (f'{OSLO}closes = "01/02/2027 17:00"', "closes: .* is not a date with a time"),
        (f'{OSLO}closes = "2027-02-30T17:00"', "closes: .* no time that a calendar has"),
        (f"{OSLO}closes = 9999-12-31T23:59:59", "closes: the year 9999"),
        (
            f"{OSLO}opens = 2027-01-15T09:00:00\ncloses = 2027-01-15T09:00:00",
            "closes: it is not after",
        ),
        ('timezone = "Oslo"', "timezone: .*Did you mean 'Europe/Oslo'"),
        ('timezone = "EST"', "timezone: there is no time zone 'EST'"),
        ('timezone = "../../etc/passwd"', "timezone: there is no time zone"),
        ("timezone = 1", "timezone: 1 is not text"),
        ("minutes = 0", "minutes: 0 will not do"),
        ("minutes = 1.5", "minutes: 1.5 will not do"),
        ("minutes = true", "minutes: True will not do"),
        ("checks = -1", "checks: -1 will not do"),
        ('address = "example.edu"', "address: 'example.edu' is not the address of a site"),
        ('address = "https://example.edu/?a=1"', "address: .* is not the address"),
        ('address = "javascript:alert(1)"', "address: .* is not the address"),
        ("minute = 90", "minute: this key is not known here. Did you mean 'minutes'"),
    ],
)
def test_a_bad_setting_is_refused_by_its_key(text, message):
    with pytest.raises(InputError, match=f"exam.toml, online.*{message}"):
        read(text)
