"""Finding and running the binary."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

BUNDLED = Path(__file__).parent / ("sdlcpsolve.exe" if os.name == "nt" else "sdlcpsolve")

_BAD_USAGE = 2
# These exit codes come with a result.
_VERDICTS = (0, 3, 4, 5, 130)
# A warning is laid at the line that called the package: above _conclude, run, _solve or _bounds, and the public function.
_CALLERS_FRAME = 5


class Error(Exception):
    """The binary could not be run, or gave no result. The message is its own."""


class SolverWarning(UserWarning):
    """An oddity that the binary read past."""


def binary() -> str:
    """Return the program that is run: $SDLCPSOLVE_BINARY, else the wheel's, else the one on PATH."""
    found = os.environ.get("SDLCPSOLVE_BINARY") or (str(BUNDLED) if BUNDLED.is_file() else shutil.which("sdlcpsolve"))
    if not found:
        raise Error("found no sdlcpsolve binary: install a wheel, put one on PATH, or set SDLCPSOLVE_BINARY")
    return found


def run(arguments: Sequence[str], watch: Callable[[str], None] | None = None, saves: bool = False) -> str:
    """Run the binary to its end, and return its output. `watch` gets each line as it comes.

    On Ctrl-C the binary is killed, unless it `saves` its work: then it is asked to stop, and a second Ctrl-C kills it.
    """
    program = binary()
    lines = []
    with tempfile.TemporaryFile() as stderr:
        try:
            process = subprocess.Popen([program, *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=stderr, encoding="utf-8")
        except OSError as cause:
            raise Error(f"cannot run {program}: {cause.strerror}") from cause
        with process:
            try:
                for line in process.stdout or ():
                    lines.append(line)
                    if watch:
                        watch(line)
                process.wait()
            except BaseException:
                _stop(process, saves)
                raise
        stderr.seek(0)
        _conclude(process.returncode, stderr.read().decode(errors="replace").splitlines())
    return "".join(lines)


def _stop(process: subprocess.Popen[str], saves: bool) -> None:
    try:
        if saves:
            # A notebook's Ctrl-C reaches Python alone. A terminal's reaches both, and the binary takes the two signals for one.
            if os.name != "nt":
                process.send_signal(signal.SIGINT)
            process.communicate()
    finally:
        process.kill()
        process.wait()


def show(line: str) -> None:
    try:
        print(line, end="", flush=True)
    except UnicodeEncodeError as fault:
        # The table has Greek letters.
        print(line.encode(fault.encoding, "replace").decode(fault.encoding), end="", flush=True)


def _conclude(code: int, messages: Sequence[str]) -> None:
    causes = []
    for message in messages:
        if message.startswith("warning: "):
            warnings.warn(message.removeprefix("warning: "), SolverWarning, stacklevel=_CALLERS_FRAME)
        elif not message.startswith("See '"):
            causes.append(message.removeprefix("sdlcpsolve: "))
    if code == _BAD_USAGE:
        raise ValueError("\n".join(causes))
    if code not in _VERDICTS:
        raise Error("\n".join(causes) or f"sdlcpsolve ended with code {code}")
