"""Reads and runs the samples of the manual, for the tests that are written in Python."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^( *)```(\S*)\n(.*?)^\1```$|^#+ ([^\n]*)$", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    heading: str
    line: int
    language: str
    text: str


def blocks(page):
    """The fenced blocks of a page, in order, each with the heading above it."""
    text = (ROOT / page).read_text(encoding="utf-8")
    heading, found = "", []
    for match in FENCE.finditer(text):
        if match[4] is not None:
            heading = match[4]
        else:
            line = text.count("\n", 0, match.start()) + 1
            found.append(Block(heading, line, match[2], textwrap.dedent(match[3])))
    return found


class Account:
    """A new user's home folder and environment, which know nothing of the build under test."""

    def __init__(self, home):
        self.home = Path(home)
        self.home.mkdir(parents=True, exist_ok=True)
        kept = {name: os.environ[name] for name in ("LANG", "TMPDIR") if name in os.environ}
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        self.environment = kept | {"HOME": str(self.home), "PATH": path}

    def use(self, prefix, libdir):
        """Puts an installed fftc where the shell, pkg-config and CMake look."""
        self.environment["PATH"] = f"{prefix}/bin{os.pathsep}{self.environment['PATH']}"
        self.environment["PKG_CONFIG_PATH"] = f"{prefix}/{libdir}/pkgconfig"

    def run(self, *command, folder=".", **extra):
        """Returns the output of a command that must succeed."""
        done = subprocess.run(
            command,
            cwd=self.home / folder,
            env=self.environment | extra,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        if done.returncode != 0:
            shown = " ".join(map(str, command))
            raise AssertionError(f"{shown}\nexited {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout

    def shell(self, script, folder=".", **extra):
        """Stops at the first failure. A writer whose pipe `head` has closed is no failure."""
        check = "status=$?; [ $status = 141 ] || [ $status = 0 ] || exit $status"
        script = f"set -Eo pipefail; trap '{check}' ERR\n{script}\n{check}"
        return self.run("bash", "-c", script, folder=folder, **extra)

    def stage(self, build, prefix, libdir):
        """Installs a finished build under this home, and makes it the one that everything finds."""
        stage = self.home / "stage"
        self.run("meson", "install", "-C", build, "--no-rebuild", "--quiet", "--destdir", stage)
        self.adopt(stage, prefix, libdir)

    def adopt(self, stage, prefix, libdir):
        """Uses files that were built for `prefix`, but lie under the folder `stage`."""
        moved = Path(f"{stage}{prefix}")
        for file in moved.rglob("*.pc"):
            file.write_text(file.read_text().replace(f"prefix={prefix}\n", f"prefix={moved}\n", 1))
        self.use(moved, libdir)
        libraries = str(moved / libdir)
        self.environment |= {"LD_LIBRARY_PATH": libraries, "LIBRARY_PATH": libraries}
        self.environment["CPATH"] = str(moved / "include")
