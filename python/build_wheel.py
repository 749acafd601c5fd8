"""Builds wheels with the binary inside, and the source distribution: for pip, as a build back end, and for make, as

    build_wheel.py FOLDER OS/ARCH|sdist...

It needs Go and the standard library alone, so that pip has nothing to download for the build.
"""

from __future__ import annotations

import base64
import email
import hashlib
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "python" / "sdlcpsolve"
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
Metadata-Version: 2.2
Name: sdlcpsolve
Version: {version}
Summary: A solver for semidefinite and second-order cone programs, to any number of digits
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Requires-Dist: scipy>=1.8
Provides-Extra: cvxpy
Requires-Dist: cvxpy>=1.5; extra == "cvxpy"
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel from the tree."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Archive the last commit. git writes its name into the source, for the binary's --version."""
    if not (ROOT / ".git").exists():
        raise UnsupportedOperation("a source distribution is made from a git clone")
    name = f"sdlcpsolve-{version()}"
    with tempfile.TemporaryDirectory() as folder:
        info = Path(folder, "PKG-INFO")
        info.write_bytes(metadata())
        archive = output(["git", "archive", "--format=tar.gz", f"--prefix={name}/", f"--add-file={info}", "HEAD"])
    path = Path(sdist_directory, f"{name}.tar.gz")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(archive)
    return path.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    return write_full_wheel(Path(wheel_directory), host(), with_notices=False)


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Compile the binary into the checkout's package, where that looks for it, and put the package on Python's path."""
    platform = host()
    compile_binary(PACKAGE, platform)
    return write_wheel(Path(wheel_directory), platform, {"sdlcpsolve.pth": os.fsencode(PACKAGE.parent) + b"\n"})


def output(command: Sequence[str], environment: Mapping[str, str] | None = None) -> bytes:
    return subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.PIPE).stdout


def version() -> str:
    """Return the commit's time in UTC, as in 2026.12.24.93005 for 09:30:05. An index refuses a version that names a commit."""
    if (ROOT / ".git").exists():
        moment = time.gmtime(int(output(["git", "log", "-1", "--no-show-signature", "--format=%ct"])))
        return ".".join(str(int(part)) for part in time.strftime("%Y %m %d %H%M%S", moment).split())
    if (ROOT / "PKG-INFO").exists():
        return str(email.message_from_bytes((ROOT / "PKG-INFO").read_bytes())["Version"])
    return "0"


def metadata() -> bytes:
    return METADATA.format(version=version()).encode() + (ROOT / "docs" / "python.md").read_bytes()


def host() -> str:
    if not shutil.which(GO):
        sys.exit("building sdlcpsolve needs Go on PATH; a wheel from `make wheel` does not")
    return "/".join(output([GO, "env", "GOHOSTOS", "GOHOSTARCH"]).decode().split())


def go_environment(platform: str) -> dict[str, str]:
    if platform not in TAGS:
        sys.exit(f"there is no wheel for {platform}; there are {', '.join(TAGS)}")
    system, architecture = platform.split("/")
    return {**os.environ, "GOOS": system, "GOARCH": architecture, "CGO_ENABLED": "0"}


def compile_binary(folder: Path, platform: str) -> Path:
    path = folder / ("sdlcpsolve.exe" if platform.startswith("windows/") else "sdlcpsolve")
    output([GO, "build", "-trimpath", "-ldflags=-s -w", "-o", str(path), "./cmd/sdlcpsolve"], go_environment(platform))
    return path


def write_full_wheel(folder: Path, platform: str, with_notices: bool) -> str:
    """A wheel that is handed on needs the notices of what is linked, and those need bash."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed", compile_binary(Path(scratch), platform)]
        files = {f"sdlcpsolve/{path.name}": path.read_bytes() for path in paths}
    return write_wheel(folder, platform, files, output(["packaging/notices.sh"], go_environment(platform)) if with_notices else b"")


def write_wheel(folder: Path, platform: str, payload: Mapping[str, bytes], notices: bytes = b"") -> str:
    """Write the payload with its metadata, and return the wheel's file name."""
    release, files = version(), dict(payload)
    info = f"sdlcpsolve-{release}.dist-info"
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in TAGS[platform].split("."))
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: sdlcpsolve\nRoot-Is-Purelib: false\n{tags}".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nsdlcpsolve = sdlcpsolve.__main__:main\n"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    if notices:
        files[f"{info}/NOTICES"] = notices
    files[f"{info}/RECORD"] = ("".join(record(name, content) for name, content in files.items()) + f"{info}/RECORD,,\n").encode()

    path = folder / f"sdlcpsolve-{release}-py3-none-{TAGS[platform]}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            member, is_binary = zipfile.ZipInfo(name), name.removesuffix(".exe") == "sdlcpsolve/sdlcpsolve"
            # A zip file keeps the Unix mode in the upper 16 bits.
            member.external_attr = (stat.S_IFREG | (0o755 if is_binary else 0o644)) << 16
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return path.name


def record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


if __name__ == "__main__":
    dist = Path(sys.argv[1])
    for wanted in sys.argv[2:]:
        print(dist / (build_sdist(str(dist)) if wanted == "sdist" else write_full_wheel(dist, wanted, with_notices=True)))
