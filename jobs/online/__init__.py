"""All that an instructor does with an exam online. A running server follows each change at once.

Every function takes the folder that generate wrote.
"""

from .actions import extend, open_online, release, reopen, replace_link, slips
from .status import OnlineStatus, StudentProgress, answer_log, online_status

__all__ = [
    "OnlineStatus",
    "StudentProgress",
    "answer_log",
    "extend",
    "online_status",
    "open_online",
    "release",
    "reopen",
    "replace_link",
    "slips",
]
