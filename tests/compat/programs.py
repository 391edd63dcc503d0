"""Installs the build in a scratch folder and runs other people's programs on the drop-in there.

usage: programs.py BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
"""
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD, PREFIX, LIBDIR = sys.argv[1:4]
SCRATCH = Path(tempfile.mkdtemp(prefix="fftc-dropin-"))
INSTALLED = SCRATCH / PREFIX.lstrip("/")
DROPIN = INSTALLED / LIBDIR / "fftc" / "fftw3"


def run(*command, **environment):
    """Returns the output of a command that must succeed. Meson's library path is left out."""
    inherited = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
    done = subprocess.run(command, env=inherited | environment, cwd=SCRATCH, text=True,
                          capture_output=True, timeout=200, check=False)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}{done.stderr}"
    assert "different size" not in done.stderr, done.stderr
    return done.stdout


def setUpModule():
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", SCRATCH)


def tearDownModule():
    shutil.rmtree(SCRATCH)


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"{module} is not installed")


def build_client(compiler, *flags):
    run(*compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", HERE / "client.c", "-o", "client", *flags)
    return SCRATCH / "client"


def pkg_config(folder, *names):
    return run("pkg-config", f"--define-variable=prefix={INSTALLED}", "--cflags", "--libs", *names,
               PKG_CONFIG_PATH=str(folder / "pkgconfig")).split()


class Programs(unittest.TestCase):
    def expect_fftc_with_fftws_output(self, output):
        client = build_client(["cc"], "-lfftw3_threads", "-lfftw3f_threads", "-lfftw3", "-lfftw3f")
        real_version, real_rest = run(client).split("\n", 1)
        version, rest = output.split("\n", 1)
        self.assertNotIn("fftc", real_version)
        self.assertEqual(version, "fftw-3.3.11-fftc fftw-3.3.11-fftc")
        self.assertEqual(rest, real_rest)

    def test_an_unmodified_binary_runs_through_the_library_path(self):
        for twin in ("threads", "omp"):
            client = build_client(["cc"], f"-lfftw3_{twin}", f"-lfftw3f_{twin}", "-lfftw3", "-lfftw3f")
            self.expect_fftc_with_fftws_output(run(client, LD_LIBRARY_PATH=str(DROPIN)))

    def test_c_and_cpp_build_with_pkg_config(self):
        flags = pkg_config(INSTALLED / LIBDIR, "fftc-fftw3")
        for compiler in (["cc", "-std=c99"], ["c++", "-x", "c++"]):
            self.expect_fftc_with_fftws_output(run(build_client(compiler, *flags)))

    def test_fftws_own_package_names_can_be_redirected(self):
        flags = pkg_config(DROPIN, "fftw3", "fftw3f")
        client = build_client(["cc"], "-lfftw3_omp", "-lfftw3f_omp", *flags)
        self.expect_fftc_with_fftws_output(run(client))

    def test_installing_shadows_nothing(self):
        for path in INSTALLED.rglob("*fftw3*"):
            self.assertRegex(str(path.relative_to(INSTALLED)), r"/fftc/fftw3(/|$)|/fftc-fftw3\.pc$")

    def test_the_libraries_export_the_headers_names_alone(self):
        header = (INSTALLED / "include/fftc/fftw3/fftw3-functions.h").read_text()
        declared = set(re.findall(r"FFTC_FFTW\((\w+)\)[(\[]", header)) | {"fftc_thread_settings"}
        for suffix in ("", "f"):
            listing = run("nm", "-D", "--defined-only", "--format=just-symbols",
                          DROPIN / f"libfftw3{suffix}.so.3", DROPIN / f"libfftw3{suffix}_omp.so.3")
            self.assertEqual(set(listing.split()), {f"fftw{suffix}_{name}" for name in declared})

    @needs("pyfftw")
    def test_pyfftw_runs_unmodified(self):
        run(sys.executable, HERE / "use_pyfftw.py", DROPIN, LD_LIBRARY_PATH=str(DROPIN))

    @needs("mpi4py_fft")
    def test_the_manuals_mpi_program_runs_on_two_ranks(self):
        page = (HERE.parent.parent / "docs" / "mpi.md").read_text()
        (SCRATCH / "fft3d.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
        # Shared memory and the loopback interface only, whatever the machine has.
        output = run("mpiexec", "--allow-run-as-root", "--host", "localhost:2", "--bind-to", "none",
                     "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
                     "--mca", "oob_tcp_if_include", "lo", "-n", "2",
                     "-x", f"LD_LIBRARY_PATH={DROPIN}", sys.executable, "fft3d.py")
        ranks = re.findall(r"^rank (\d): fftw-3.3.11-fftc, error (\S+)$", output, re.MULTILINE)
        self.assertEqual([rank for rank, _ in ranks], ["0", "1"], output)
        for _, error in ranks:
            self.assertLess(float(error), 1e-15)


unittest.main(argv=[sys.argv[0], "--verbose", *sys.argv[4:]])
