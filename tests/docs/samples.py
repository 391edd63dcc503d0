"""Runs every sh, c and python block of the manual, each page in a folder of its own.

A c block is a whole program. It is saved as example.c, linked with NAME.c for each NAME.h that an
earlier block generated, and run. Later sh blocks may build it in their own way.

usage: samples.py BUILD_FOLDER PREFIX LIBDIR [PAGE...]
"""

import re
import sys
import tempfile
import unittest
from pathlib import Path

from manual import ROOT, Account, blocks

BUILD, PREFIX, LIBDIR = sys.argv[1:4]
PAGES = sys.argv[4:] or ["README.md", "CONTRIBUTING.md", *sorted(f"docs/{p.name}" for p in ROOT.glob("docs/*.md"))]

RUN_ELSEWHERE = {
    "docs/install.md": "tests/install/from_source.py",
    "docs/mpi.md": "tests/compat/programs.py",
}

# The only commands that no sample test runs, with the reason.
LEFT_OUT = {
    "./dev test": "it is what runs this test",
    "./dev cross": ".ci/run runs it",
    "./dev lint": ".ci/run runs it",
    ".ci/run": "it is what runs this test",
    "./dev bench": "it takes minutes; tests/bench/scoreboard.py runs its program briefly",
}

# These would change the machine or take minutes, so a sample with one needs a place above.
UNSUITABLE = re.compile(r"^\s*(sudo|apt|apt-get|pip|meson|ninja|git|\./dev)\b.*", re.MULTILINE)

# Excerpts and output. Any other label, or none, is likely a sample that has slipped past the test.
NOT_PROGRAMS = {"text", "lua", "json", "ini", "diff"}


def runnable(script):
    """`./dev fftc` becomes the built command. tests/install/from_source.py runs the real one."""
    for command in LEFT_OUT:
        script = re.sub(rf"^{re.escape(command)}\b(.*\\\n)*.*", "", script, flags=re.MULTILINE)
    return script.replace("./dev fftc", "fftc")


class Samples(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="fftc-docs-")
        self.addCleanup(scratch.cleanup)
        self.user = Account(scratch.name)
        self.user.stage(Path(BUILD).resolve(), PREFIX, LIBDIR)
        self.user.environment["PYTHONPATH"] = str(ROOT / "python")

    def run_c(self, text, folder):
        (folder / "example.c").write_text(text)
        generated = []
        for stem in re.findall(r'#include "(.*)\.h"', text):
            for source in folder.rglob(f"{stem}.c"):
                generated += [f"-I{source.parent}", source]
        native = ["-march=native"] if generated else []
        compiler = ["cc", "-std=gnu11", "-Wall", "-Werror", *native, "example.c", *generated]
        self.user.run(*compiler, "-o", "example", "-lfftc-fit", "-lfftc", "-lm", folder=folder)
        self.user.run("./example", folder=folder)

    def run_block(self, block, folder):
        if block.language == "sh":
            script = runnable(block.text)
            self.assertNotRegex(script, UNSUITABLE)
            self.user.shell(script, folder)
        elif block.language == "c":
            self.run_c(block.text, folder)
        else:
            self.assertEqual(block.language, "python", "label the block; `text` is never run")
            self.user.run(sys.executable, "-W", "error", "-c", block.text, folder=folder)

    def test_every_sample_runs(self):
        count = 0
        for page in PAGES:
            if page in RUN_ELSEWHERE:
                self.assertIn(Path(page).name, (ROOT / RUN_ELSEWHERE[page]).read_text())
                continue
            folder = self.user.home / Path(page).stem
            folder.mkdir()
            for block in blocks(page):
                if block.language not in NOT_PROGRAMS:
                    count += 1
                    with self.subTest(f"{page}:{block.line}"):
                        self.run_block(block, folder)
        print(f"{count} samples; left out: {', '.join(LEFT_OUT)}")
        self.assertGreater(count, 0)


unittest.main(argv=sys.argv[:1])
