"""Builds wheels with the binary inside: for pip, as a build back end, and for `make wheel`, as

    build_wheel.py FOLDER OS/ARCH...

It needs Go and the standard library alone, so that pip has nothing to download for the build.
"""

from __future__ import annotations

import base64
import hashlib
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GO = os.environ.get("GO", "go")

# A static binary runs beside any C library.
TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

METADATA = """\
Metadata-Version: 2.1
Name: sdlcpsolve
Version: {version}
Summary: A solver for semidefinite and second-order cone programs, to any number of digits
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Requires-Dist: scipy>=1.7
Provides-Extra: cvxpy
Requires-Dist: cvxpy>=1.5; extra == "cvxpy"
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel from the tree."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source distribution is the repository")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    if not shutil.which(GO):
        sys.exit("building sdlcpsolve needs Go on PATH; a wheel from `make wheel` does not")
    platform = "/".join(output([GO, "env", "GOHOSTOS", "GOHOSTARCH"]).decode().split())
    return write_wheel(Path(wheel_directory), platform, with_notices=False).name


def output(command: Sequence[str], environment: Mapping[str, str] | None = None) -> bytes:
    return subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.PIPE).stdout


def version() -> str:
    """Return the commit's date and name, as in 2026.12.24+g0123abc, or 0 outside a clone."""
    if not (ROOT / ".git").exists():
        return "0"
    date, commit = output(["git", "log", "-1", "--format=%cs %h"]).decode().split()
    return ".".join(str(int(part)) for part in date.split("-")) + "+g" + commit


def compiled(environment: Mapping[str, str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "binary")
        output([GO, "build", "-trimpath", "-ldflags=-s -w", "-o", str(path), "./cmd/sdlcpsolve"], environment)
        return path.read_bytes()


def write_wheel(folder: Path, platform: str, with_notices: bool) -> Path:
    """Write one. A wheel that is handed on needs the notices of what is linked, and those need bash."""
    if platform not in TAGS:
        sys.exit(f"there is no wheel for {platform}; there are {', '.join(TAGS)}")
    system, architecture = platform.split("/")
    environment = {**os.environ, "GOOS": system, "GOARCH": architecture, "CGO_ENABLED": "0"}
    release, package = version(), ROOT / "python" / "sdlcpsolve"
    info, binary = f"sdlcpsolve-{release}.dist-info", "sdlcpsolve/sdlcpsolve" + (".exe" if system == "windows" else "")
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in TAGS[platform].split("."))
    files = {f"sdlcpsolve/{path.name}": path.read_bytes() for path in [*sorted(package.glob("*.py")), package / "py.typed"]}
    files[binary] = compiled(environment)
    files[f"{info}/METADATA"] = METADATA.format(version=release).encode() + (ROOT / "docs" / "python.md").read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: sdlcpsolve\nRoot-Is-Purelib: false\n{tags}".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nsdlcpsolve = sdlcpsolve.__main__:main\n"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    if with_notices:
        files[f"{info}/NOTICES"] = output(["packaging/notices.sh"], environment)
    files[f"{info}/RECORD"] = ("".join(record(name, content) for name, content in files.items()) + f"{info}/RECORD,,\n").encode()

    path = folder / f"sdlcpsolve-{release}-py3-none-{TAGS[platform]}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            # A zip file keeps the Unix mode in the upper 16 bits.
            member.external_attr = (stat.S_IFREG | (0o755 if name == binary else 0o644)) << 16
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return path


def record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


if __name__ == "__main__":
    for wanted in sys.argv[2:]:
        print(write_wheel(Path(sys.argv[1]), wanted, with_notices=True))
