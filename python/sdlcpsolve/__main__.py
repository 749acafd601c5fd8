"""The command `sdlcpsolve` that a wheel installs."""

import os
import subprocess
import sys

from ._binary import BUNDLED


def main() -> None:
    if not BUNDLED.is_file():
        sys.exit("sdlcpsolve: this copy of the package has no binary; install a wheel")
    command = [str(BUNDLED), *sys.argv[1:]]
    if os.name == "nt":
        # There exec does not replace the process, and would lose the exit code.
        sys.exit(subprocess.call(command))
    os.execv(BUNDLED, command)


if __name__ == "__main__":
    main()
