"""The students' site as a child of another program, such as the instructor's pages.

It has a process of its own, so that generating or marking never holds up a student's save.
"""

import os
import re
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import ifaddr

from ...common.errors import InputError

EVERY_ADDRESS = "0.0.0.0"
# Adapters of containers, virtual machines and tunnels, which a student's phone cannot reach.
_VIRTUAL = re.compile(r"^(docker|br-|bridge|veth|virbr|vbox|vmnet|u?tun|tap|wg)|virtual|vpn", re.I)
_PATIENCE = 10  # seconds for an orderly stop


class StudentServer:
    """Safe to share between threads. The child ends with its parent, even one that is killed."""

    def __init__(self, data: Path) -> None:
        """`data` is the folder for practice progress."""
        self._data, self._lock = data, threading.RLock()
        self._process: subprocess.Popen[str] | None = None
        self._exams: tuple[Path, ...] = ()
        self._url = ""

    @property
    def url(self) -> str:
        """Where students reach it, with no slash at the end; empty unless it is running."""
        return self._url if self._process and self._process.poll() is None else ""

    @property
    def exams(self) -> tuple[Path, ...]:
        return self._exams if self.url else ()

    def start(self, exams: Sequence[Path], host: str = "127.0.0.1", port: int = 8000) -> str:
        """Serve these exams in place of any others, and return `url`.

        Students who are at work lose nothing by a restart: their pages send again.
        """
        options = [f"--host={host}", f"--port={port}", f"--data={self._data}"]
        options += [f"--exam={exam}" for exam in exams]
        with self._lock:
            self.stop()
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, *options],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                encoding="utf-8",
                start_new_session=True,  # Ctrl-C is the parent's to answer
            )
            assert process.stdout
            said = process.stdout.readline().strip()
            if not said.isdecimal():
                self.stop()
                raise InputError(said or "the students' site could not start. See the terminal.")
            name = network_address() if host == EVERY_ADDRESS else host
            self._url = f"http://{f'[{name}]' if ':' in name else name}:{said}"
            self._exams = tuple(exams)
            return self._url

    def stop(self) -> None:
        with self._lock:
            if process := self._process:
                self._process = None
                try:
                    process.communicate(timeout=_PATIENCE)  # the end of its input stops it
                except subprocess.TimeoutExpired:
                    process.kill()
                    process.communicate()


def network_address() -> str:
    """Return the address at which others on its network are likely to reach this machine."""
    found = [
        (bool(_VIRTUAL.search(adapter.nice_name)), str(address))
        for adapter in ifaddr.get_adapters()
        for address in (ip_address(each.ip) for each in adapter.ips if isinstance(each.ip, str))
        if not (address.is_loopback or address.is_link_local)
    ]
    return min(found, key=lambda each: each[0], default=(False, socket.gethostname()))[1]


def _serve_for_parent() -> None:
    """Print the port, or else why it cannot serve, and then serve until the parent lets go."""
    from _thread import interrupt_main
    from argparse import ArgumentParser

    from ..commands.serve import add_arguments, url_prefix
    from .server import listen, serving

    def wait_for_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        interrupt_main()

    signal.signal(signal.SIGINT, signal.default_int_handler)
    add_arguments(parser := ArgumentParser())
    given = parser.parse_args()
    try:
        prefix = url_prefix(None, given.exam)
        with (
            listen(given.host, given.port) as listener,
            suppress(KeyboardInterrupt),
            serving(listener, given.data, prefix, None, exams=given.exam) as serve,
        ):
            threading.Thread(target=wait_for_parent, daemon=True).start()
            print(listener.getsockname()[1], flush=True)
            serve()
    except InputError as error:
        sys.stdout.buffer.write(f"{error}\n".encode(errors="replace"))


if __name__ == "__main__":
    _serve_for_parent()
