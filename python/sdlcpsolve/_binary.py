"""Finding and running the binary."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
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


def run(arguments: Sequence[str], verbose: bool = False) -> str:
    """Run the binary to its end, and return its output. That is also printed as it comes, if verbose."""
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
                    if verbose:
                        _show(line)
                process.wait()
            except BaseException:
                # A notebook's Ctrl-C reaches Python alone.
                process.kill()
                process.wait()
                raise
        stderr.seek(0)
        _conclude(process.returncode, stderr.read().decode(errors="replace").splitlines())
    return "".join(lines)


def _show(line: str) -> None:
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
