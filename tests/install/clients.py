"""What must work wherever fftc is installed, and however it got there."""

import platform
import shutil
import unittest
from pathlib import Path

from manual import ROOT, Account, blocks

TONE = "bin 50 holds 500.000000\n"
SMOOTHED = "1 4 8 12\n"

# In a project that has only C++.
VECTOR_KERNELS = """cmake_minimum_required(VERSION 3.16)
project(vectors CXX)
find_package(fftc REQUIRED)
fftc_add_kernel(fft_avx2 fft 256 ISA avx2)
fftc_add_kernel(fft_avx512 fft 256 ISA avx512)
"""

# Names that are global inside the libraries, and that a program may well use for itself.
CLASHES = "int add, fail, next, report; int file(void) { return add + fail + next + report; }\n"
FIT = """#include <fftc/fit.h>
#include <stdio.h>
int main(void) {
    double b[1], a[2];
    if (fftc_fit_prony((double[]){1, 0.5, 0.25}, 3, 0, 1, b, a)) return 1;
    printf("%g", a[1]);
}
"""


def sample(heading):
    """The commands under a heading of the page on installing."""
    found = [b for b in blocks("docs/install.md") if b.heading == heading and b.language == "sh"]
    assert found, f"no commands under {heading}"
    return "".join(block.text for block in found)


class Clients(unittest.TestCase):
    """A subclass installs fftc for `user`, under `prefix`."""

    user: Account
    prefix: Path

    def setUp(self):
        self.folder = self.user.home / self.id()
        shutil.copytree(ROOT / "examples" / "cmake", self.folder)

    def shell(self, script):
        return self.user.shell(script, self.folder)

    def test_the_command_runs_on_the_installed_libraries(self):
        loaded = self.shell('ldd "$(command -v fftc)"')
        for name in ("libfftc.so.0", "libfftc-fit.so.0"):
            self.assertIn(f"{name} => {self.prefix}/", loaded)
        self.shell("printf '%s\\n' 1 2 3 4 | fftc run dct2 -o cosines.txt")
        self.assertRegex((self.folder / "cosines.txt").read_text(), r"(?m)\b20\n.*-6\.30864405979")
        self.shell("printf '%s\\n' 1 0.5 0.25 >h.txt")
        self.assertRegex(self.shell("fftc design prony -i h.txt --zeros 0 --poles 1"), r"-0\.[45]")

    def test_the_man_page_and_the_completion_are_in_place(self):
        self.assertTrue(list(self.prefix.glob("share/man/man1/fftc.1*")))
        script = self.prefix / "share/bash-completion/completions/fftc.bash"
        self.assertRegex(self.shell(f"source '{script}'; complete -p fftc"), r"-F \w+ fftc")

    def test_a_pkg_config_client_runs(self):
        self.assertEqual(self.shell(sample("With pkg-config")), TONE)

    def test_a_static_client_runs(self):
        self.assertEqual(self.shell(sample("Statically")), TONE)
        self.assertNotIn("libfftc", self.shell("ldd tone"))

    def test_a_wholly_static_client_keeps_its_own_names(self):
        (self.folder / "clashes.c").write_text(CLASHES)
        build = "cc -static tone.c clashes.c $(pkg-config --static --cflags --libs fftc)"
        self.assertEqual(self.shell(f"{build} && ./a.out"), TONE)

    def test_a_client_of_the_least_squares_library_runs(self):
        (self.folder / "fit.c").write_text(FIT)
        flags = '$(pkg-config --cflags --libs fftc-fit) -Wl,-rpath,"$libdir"'
        script = f"libdir=$(pkg-config --variable=libdir fftc)\ncc fit.c {flags}\n./a.out"
        self.assertEqual(self.shell(script), "-0.5")

    def test_a_cmake_client_runs(self):
        self.assertTrue(self.shell(sample("With CMake")).endswith(TONE + SMOOTHED))
        self.assertNotIn("libfftc", self.shell("ldd build/smooth"))

    def test_cmake_generates_a_kernel_again_when_its_taps_change(self):
        self.shell(sample("With CMake"))
        (self.folder / "taps.txt").write_text("1\n-1\n")
        self.assertEqual(self.shell("cmake --build build >&2; build/smooth"), "4 4 4 4\n")

    def test_cmake_follows_an_installation_that_has_moved(self):
        moved = self.prefix.rename(self.folder / "moved")
        self.addCleanup(moved.rename, self.prefix)
        libraries = self.user.environment.get("LD_LIBRARY_PATH", "")
        output = self.user.shell(
            sample("With CMake"),
            self.folder,
            CMAKE_PREFIX_PATH=str(moved),
            LD_LIBRARY_PATH=libraries.replace(str(self.prefix), str(moved)),
        )
        self.assertTrue(output.endswith(TONE + SMOOTHED))

    def test_cmake_gives_a_kernel_the_flags_of_its_instruction_set(self):
        if platform.machine() != "x86_64":
            self.skipTest("the compiler is not for x86-64")
        (self.folder / "CMakeLists.txt").write_text(VECTOR_KERNELS)
        self.shell("cmake -S . -B build && cmake --build build")
        self.assertIn("%ymm", self.shell("objdump -d build/libfft_avx2.a"))
        self.assertIn("%zmm", self.shell("objdump -d build/libfft_avx512.a"))

    def test_cmake_refuses_a_later_version(self):
        project = "project(later C)\nfind_package(fftc 99 REQUIRED)\n"
        (self.folder / "CMakeLists.txt").write_text(project)
        with self.assertRaisesRegex(AssertionError, "considered but not accepted"):
            self.shell("cmake -S . -B build")

    def test_the_drop_in_runs(self):
        shutil.copy(ROOT / "tests" / "compat" / "client.c", self.folder)
        output = self.shell("cc client.c $(pkg-config --cflags --libs fftc-fftw3)\n./a.out")
        self.assertRegex(output, r"^fftw-\S+-fftc ")
        self.assertIn("\n2.500000000 7.794228634 ", output)
