"""The FFTW drop-in, installed in a scratch folder, for the tests in tests/compat.

A test that imports this takes: BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
"""
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCES = Path(__file__).resolve().parents[1] / "compat"
BUILD, PREFIX, LIBDIR = sys.argv[1:4]
scratch = tempfile.TemporaryDirectory(prefix="fftc-dropin-")
SCRATCH = Path(scratch.name)
INSTALLED = SCRATCH / PREFIX.lstrip("/")
DROPIN = INSTALLED / LIBDIR / "fftc" / "fftw3"
INCLUDES = INSTALLED / "include" / "fftc" / "fftw3"
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


def run(*command, **environment):
    """Returns the output of a command that must succeed. Meson's library path is left out."""
    inherited = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
    done = subprocess.run(command, env=inherited | environment, cwd=SCRATCH, text=True,
                          capture_output=True, timeout=200, check=False)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}{done.stderr}"
    assert "different size" not in done.stderr, done.stderr
    return done.stdout


def pkg_config(folder, *names):
    return run("pkg-config", f"--define-variable=prefix={INSTALLED}", "--cflags", "--libs", *names,
               PKG_CONFIG_PATH=str(folder / "pkgconfig")).split()


def our_flags():
    return pkg_config(INSTALLED / LIBDIR, "fftc-fftw3")


def system_folder(variable):
    """The libdir or includedir of the real FFTW."""
    return Path(run("pkg-config", f"--variable={variable}", "fftw3").strip())


def symbols(*arguments):
    return set(run("nm", "--format=just-symbols", *arguments).split())


def needs_program(name):
    return unittest.skipUnless(shutil.which(name), f"{name} is not installed")


def main():
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", SCRATCH)
    unittest.main(argv=[sys.argv[0], "--verbose", *sys.argv[4:]])
