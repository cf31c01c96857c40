"""What heads an exam besides its title. None of it decides a problem, so it can be updated."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...common.files.entries import Entry
from ..pictures import LOGO, Picture, picture_from_data, picture_to_data, read_picture

MAX_LINE = 200


@dataclass(frozen=True)
class FrontPage:
    course: str = ""
    date: datetime.date | str = ""  # a date may have a time; text is printed as it is
    logo: Picture | None = None
    cover: bool = False  # a page of its own, with a table of marks


PLAIN_FRONT = FrontPage()


def read_front_page(file: Entry, folder: Path) -> FrontPage:
    date = file["date"].value
    if not isinstance(date, datetime.date | str | None):
        raise file["date"].error(
            f'{date!s:.40} is no date. Write one as 2027-01-15, or as text: "Spring 2027".'
        )
    return FrontPage(
        course=_line(file["course"]),
        date=date if isinstance(date, datetime.date) else _line(file["date"]),
        logo=read_picture(file["logo"], folder, room=LOGO) if file["logo"] else None,
        cover=file["cover"].flag(False),
    )


def _line(entry: Entry) -> str:
    if len(text := entry.text("").strip()) > MAX_LINE:
        raise entry.error(f"it is longer than {MAX_LINE} characters. Shorten it.")
    return text


def front_to_data(front: FrontPage) -> dict[str, Any]:
    date = {"date_text": front.date} if isinstance(front.date, str) else {"date": str(front.date)}
    logo = front.logo and picture_to_data(front.logo)
    return {"course": front.course, "logo": logo, "cover": front.cover} | date


def front_from_data(data: dict[str, Any]) -> FrontPage:
    kind = datetime.datetime if " " in data.get("date", "") else datetime.date
    date = kind.fromisoformat(data["date"]) if "date" in data else data["date_text"]
    logo = data["logo"] and picture_from_data(data["logo"])
    return FrontPage(data["course"], date, logo, data["cover"])
