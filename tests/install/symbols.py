"""Pins what the libraries export. A released name never goes while the soname stays.

After adding a public function, add its line to symbols.txt, or run this with --update.

usage: symbols.py BUILD_FOLDER [--update]
"""

import re
import subprocess
import sys
import unittest
from pathlib import Path

from manual import ROOT

BUILD = Path(sys.argv[1])
PINNED = Path(__file__).with_name("symbols.txt")
LIBRARIES = {"libfftc": BUILD, "libfftc-fit": BUILD / "design" / "fit"}


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def defined(path, option):
    """The global names of a library, less those that a sanitizer or the linker adds."""
    listing = output("nm", option, "--defined-only", "--portability", path)
    return set(re.findall(r"^([A-Za-z]\S*) \w ", listing, re.MULTILINE))


def exported():
    lines = set()
    for name, folder in LIBRARIES.items():
        soname = re.findall(r"SONAME +(\S+)", output("objdump", "-p", folder / f"{name}.so"))[0]
        lines |= {f"{soname} {symbol}" for symbol in defined(folder / f"{name}.so", "--dynamic")}
    return lines


def pinned():
    return set(PINNED.read_text().splitlines())


class Symbols(unittest.TestCase):
    def test_the_exports_are_the_pinned_ones(self):
        self.assertEqual(exported(), pinned(), __doc__)

    def test_the_exports_are_the_functions_of_the_headers(self):
        headers = "".join(path.read_text() for path in ROOT.glob("include/**/*.h"))
        declared = re.findall(r"^FFTC_API\s[^(]*?\b(fftc_\w+)\(", headers, re.MULTILINE)
        self.assertEqual({line.split()[1] for line in exported()}, set(declared))

    def test_the_archives_define_the_same_names_and_no_others(self):
        for name, folder in LIBRARIES.items():
            shared = defined(folder / f"{name}.so", "--dynamic")
            self.assertEqual(defined(BUILD / f"{name}.a", "--extern-only"), shared)


if "--update" in sys.argv:
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | exported())))
unittest.main(argv=sys.argv[:1])
