"""Unpacks the Debian packages in a scratch folder and uses them. `./dev package` runs this.

usage: packages.py FOLDER_OF_PACKAGES
"""

import sys
import tempfile
import unittest
from pathlib import Path

import clients
from manual import Account

PACKAGES = sorted(Path(sys.argv[1]).resolve().glob("*.deb"))


class FromPackages(clients.Clients):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="fftc-packages-")
        cls.addClassCleanup(scratch.cleanup)
        cls.user = Account(scratch.name)
        for package in PACKAGES:
            cls.user.run("dpkg-deb", "--extract", package, "stage")
        multiarch = cls.user.run("dpkg-architecture", "-qDEB_HOST_MULTIARCH").strip()
        cls.user.adopt(cls.user.home / "stage", "/usr", f"lib/{multiarch}")
        cls.prefix = cls.user.home / "stage" / "usr"

    def test_the_python_package_runs(self):
        script = "import fftc; print(fftc.rfft([1, 2, 3, 4]))"
        path = str(self.prefix / "lib/python3/dist-packages")
        output = self.user.run(sys.executable, "-c", script, PYTHONPATH=path)
        self.assertEqual(output, "[10.+0.j -2.+2.j -2.+0.j]\n")


unittest.main(argv=sys.argv[:1])
