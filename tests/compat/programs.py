"""Installs the build in a scratch folder and runs other people's programs on the drop-in there.

usage: programs.py BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
"""
import importlib.util
import re
import sys
import unittest

from dropin import (
    DROPIN,
    INCLUDES,
    INSTALLED,
    SCRATCH,
    SOURCES,
    STRICT,
    main,
    needs_program,
    our_flags,
    pkg_config,
    run,
    symbols,
    system_folder,
)


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"{module} is not installed")


def build_client(compiler, *flags):
    run(*compiler, *STRICT, SOURCES / "client.c", "-o", "client", *flags)
    return SCRATCH / "client"


def exports(library):
    return symbols("-D", "--defined-only", library)


def declared_names(*flags):
    """The functions and strings that <fftw3.h> declares in double, without their prefix."""
    (SCRATCH / "header.c").write_text("#include <fftw3.h>\n")
    return set(re.findall(r"extern [^;(]*\bfftw_(\w+) ?[(\[]", run("cc", "-E", "-P", "header.c", *flags)))


def configure(folder, *options):
    """Configures the CMake project, and returns what it found."""
    output = run("cmake", "-S", SOURCES / "cmake", "-B", folder, "-G", "Ninja", *options)
    return dict(re.findall(r"^-- found (.*?): ?(.*)$", output, re.MULTILINE))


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
        flags = our_flags()
        for compiler in (["cc", "-std=c99"], ["c++", "-x", "c++"]):
            self.expect_fftc_with_fftws_output(run(build_client(compiler, *flags)))

    def test_fftws_own_package_names_can_be_redirected(self):
        flags = pkg_config(DROPIN, "fftw3", "fftw3f")
        client = build_client(["cc"], "-lfftw3_omp", "-lfftw3f_omp", *flags)
        self.expect_fftc_with_fftws_output(run(client))

    def test_installing_shadows_nothing(self):
        for path in [*INSTALLED.rglob("*fftw3*"), *INSTALLED.rglob("*FFTW3*")]:
            self.assertRegex(str(path.relative_to(INSTALLED)), r"/fftc/fftw3(/|$)|/fftc-fftw3\.pc$")

    def test_the_libraries_export_the_headers_names_and_their_fortran_forms_alone(self):
        declared = declared_names(f"-I{INCLUDES}")
        for suffix, letter in (("", "d"), ("f", "s")):
            names = exports(DROPIN / f"libfftw3{suffix}.so.3") | exports(DROPIN / f"libfftw3{suffix}_omp.so.3")
            public = {name for name in names if not name.startswith(f"fftw{suffix}_fftc_")}
            fortran = {f"{letter}fftw_{name}{end}" for name in declared for end in ("_", "__")}
            self.assertEqual(public - fortran, {f"fftw{suffix}_{name}" for name in declared})

    def test_each_library_exports_every_public_name_that_fftws_does(self):
        declared = declared_names()
        for suffix, letter in (("", "d"), ("f", "s")):
            for twin in ("", "_threads", "_omp"):
                library = f"libfftw3{suffix}{twin}.so.3"
                theirs = exports(system_folder("libdir") / library)
                in_c = theirs & {f"fftw{suffix}_{name}" for name in declared}
                in_fortran = {name for name in theirs if name.startswith(f"{letter}fftw_")}
                self.assertTrue(in_c and in_fortran, library)
                self.assertEqual((in_c | in_fortran) - exports(DROPIN / library), set(), library)

    @needs_program("cmake")
    def test_a_cmake_project_finds_the_drop_in_when_it_asks(self):
        found = configure("asking", f"-DCMAKE_PREFIX_PATH={DROPIN}")
        libraries, includes = DROPIN.resolve(), INCLUDES.resolve()
        self.assertEqual(found, {
            "FFTW3": f"3.3.11 fftw3 {libraries} {includes}",
            "FFTW3f": f"3.3.11 fftw3f {libraries} {includes}",
            "3": "1", "3.3.8": "1", "3.3.11;EXACT": "1", "3.3...<4": "1", "3...3.3.11": "1",
            "3.4": "0", "3.3.10;EXACT": "0", "3...<3.3.11": "0", "2...3.2": "0",
        })
        run("cmake", "--build", "asking")
        for program in ("by-targets", "by-variables"):
            self.expect_fftc_with_fftws_output(run(SCRATCH / "asking" / program))

    @needs_program("cmake")
    def test_cmake_does_not_find_the_drop_in_from_the_prefix_alone(self):
        found = configure("unasked", f"-DCMAKE_PREFIX_PATH={INSTALLED}")
        self.assertNotIn(SCRATCH.name, found["FFTW3"] + found["FFTW3f"])

    @needs_program("fftw-wisdom")
    def test_a_program_plans_from_the_wisdom_of_fftws_tools(self):
        for suffix, defines in (("", []), ("f", ["-DSINGLE"])):
            tool = [f"fftw{suffix}-wisdom", "--no-system-wisdom"]
            run(*tool, "--measure", "-o", "first", "cof60", "rif6x10", LD_LIBRARY_PATH=str(DROPIN))
            run(*tool, "-w", "first", "-o", "both", "ko12e10", LD_LIBRARY_PATH=str(DROPIN))
            run("cc", *STRICT, *defines, SOURCES / "use_wisdom.c", "-o", "use-wisdom", *our_flags())
            self.assertEqual(run("./use-wisdom", "first").split(), ["cof60", "rif6x10"])
            self.assertEqual(run("./use-wisdom", "both").split(), ["cof60", "rif6x10", "ko12e10"])

    @needs("pyfftw")
    def test_pyfftw_runs_unmodified(self):
        run(sys.executable, SOURCES / "use_pyfftw.py", DROPIN, LD_LIBRARY_PATH=str(DROPIN))

    @needs("mpi4py_fft")
    def test_the_manuals_mpi_program_runs_on_two_ranks(self):
        page = (SOURCES.parent.parent / "docs" / "mpi.md").read_text()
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


main()
