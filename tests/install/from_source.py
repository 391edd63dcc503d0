"""Follows docs/install.md, and the README's quick start, as a new user with only a git URL.

fftc is built twice, without optimisation: from a clone, and as a subproject from the archive that
`meson dist` makes of that clone. Each is installed, and used after its sources have been removed.
"""

import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

import clients
from clients import sample
from manual import ROOT, Account, blocks

SCRATCH = Path(tempfile.mkdtemp(prefix="fftc-install-")).resolve()
ORIGIN = SCRATCH / "origin"
# Naming the compiler keeps Meson from using ccache, which a new home would only miss.
QUICK = {"CC": "cc", "CFLAGS": "-O0 -g0", "FFTC_APT": "no"}

RUN_HERE = {
    "From source", "With pkg-config", "Statically", "With CMake", "A source archive",
    "As a Meson subproject", "The Python package",
}  # fmt: skip
NOT_RUN = {"Debian packages": "it takes minutes, and ends by installing on the machine"}


def publish():
    """Commits the working tree to a new repository, so that uncommitted changes are tested too."""
    author = Account(SCRATCH / "author")
    author.run("git", "init", "--quiet", "--bare", ORIGIN)
    git = ["git", f"--git-dir={ORIGIN}", f"--work-tree={ROOT}"]
    # Meson's build folders hold a .gitignore, which keeps them out.
    author.run(*git, "add", "--all", folder=ROOT)
    author.run(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-qm", "Snapshot")


def setUpModule():
    unittest.addModuleCleanup(shutil.rmtree, SCRATCH)
    publish()
    user = Account(SCRATCH / "cloner")
    user.run("git", "clone", "--quiet", ORIGIN.as_uri(), "fftc")
    user.shell(sample("From source"), "fftc", **QUICK)
    user.shell(sample("A source archive"), "fftc", **QUICK)
    shutil.copy(next(user.home.glob("fftc/build/meson-dist/fftc-*.tar.xz")), SCRATCH)
    quick_start = "".join(b.text for b in blocks("README.md") if b.language == "sh")
    commands = re.findall(r"^\./dev fftc (?:.*\\\n)*.*", quick_start, re.MULTILINE)
    assert commands, "the README has no quick start"
    user.shell("\n".join(commands), "fftc", **QUICK)
    user.shell(sample("The Python package"), "fftc", PIP_NO_INDEX="1")
    shutil.rmtree(user.home / "fftc")


class FromGit(clients.Clients):
    @classmethod
    def setUpClass(cls):
        cls.user = Account(SCRATCH / "cloner")
        cls.prefix = cls.user.home / ".local"
        cls.user.use(cls.prefix, "lib")

    def test_the_python_package_finds_the_library_beside_the_command(self):
        script = (
            "import fftc, importlib.metadata as m;"
            "print(fftc.rfft([1, 2, 3, 4]), m.version('fftc') == fftc.library_version)"
        )
        output = self.user.run(self.user.home / "venv/bin/python", "-c", script)
        self.assertEqual(output, "[10.+0.j -2.+2.j -2.+0.j] True\n")

    def test_no_sample_of_the_page_is_forgotten(self):
        headings = {b.heading for b in blocks("docs/install.md") if b.language != "text"}
        self.assertEqual(headings, RUN_HERE | set(NOT_RUN))


class FromArchive(clients.Clients):
    output: str

    @classmethod
    def setUpClass(cls):
        cls.user = Account(SCRATCH / "vendor")
        cls.prefix = cls.user.home / "prefix"
        project = shutil.copytree(ROOT / "examples" / "subproject", cls.user.home / "project")
        shutil.copy(next(SCRATCH.glob("fftc-*.tar.xz")), project)
        cls.output = cls.user.shell(sample("As a Meson subproject"), project, **QUICK)
        cls.user.run(
            "meson", "configure", project / "build", f"--prefix={cls.prefix}", "--libdir=lib"
        )
        cls.user.run("meson", "install", "-C", project / "build")
        shutil.rmtree(project)
        cls.user.use(cls.prefix, "lib")

    def test_the_parent_project_generates_a_kernel_and_plans_another(self):
        self.assertIn("Executing subproject fftc", self.output)
        self.assertTrue(self.output.endswith("twice the sum is 62, of 3 1 4 1 5 9 2 6\n"))


unittest.main(argv=[sys.argv[0], "--verbose", *sys.argv[1:]])
