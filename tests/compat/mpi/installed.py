"""Uses the installed MPI drop-in as a C, C++ or Fortran program would.

usage: installed.py BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
MPIEXEC holds the command that starts local ranks.
"""
import os
import re
import unittest

from dropin import (
    DROPIN,
    INCLUDES,
    SCRATCH,
    SOURCES,
    STRICT,
    main,
    needs_program,
    our_flags,
    run,
    symbols,
    system_folder,
)

FORTRAN_LIBRARIES = [f"-lfftw3{precision}{part}" for part in ("_mpi", "") for precision in ("", "f", "l")]


def on_ranks(count, program, **environment):
    return run(*os.environ["MPIEXEC"].split(), "-n", str(count), program, **environment)


def exports(library):
    return symbols("-D", "--defined-only", library)


def preprocessed(*flags):
    (SCRATCH / "header.c").write_text("#include <fftw3-mpi.h>\n")
    return run("mpicc", "-E", "-P", "header.c", *flags)


def declared_names(*flags):
    return set(re.findall(r"\b(fftw[fl]?_mpi_\w+) ?\(", preprocessed(*flags)))


def fortran_prototypes(folder):
    """The includes' MPI procedures as gfortran would declare them in C, with their keywords."""
    includes = "include 'fftw3-mpi.f03'\ninclude 'fftw3l-mpi.f03'"
    (SCRATCH / "both.f90").write_text(f"module both\nuse iso_c_binding\n{includes}\nend module\n")
    text = run("gfortran", "-fsyntax-only", "-fc-prototypes", f"-I{folder}", "both.f90")
    return {line for line in text.splitlines() if "_mpi_" in line and "(" in line}


class Installed(unittest.TestCase):
    def expect_drop_in(self, program, **environment):
        self.assertIn(f"{DROPIN}/libfftw3_mpi.so.3", run("ldd", program, **environment))

    def test_the_header_declares_fftws_documented_functions_with_their_types(self):
        theirs = declared_names()
        self.assertEqual(declared_names(f"-I{INCLUDES}"), theirs)
        # Declaring a function again with another type is an error.
        ours = re.sub(r"FFTW3_MPI_H|(?<=define )FFTW_MPI", r"OUR_\g<0>", (INCLUDES / "fftw3-mpi.h").read_text())
        ours = ours.replace('"fftw3-mpi-functions.h"', f'"{INCLUDES}/fftw3-mpi-functions.h"')
        constants = re.findall(r"#define (FFTW_MPI_\w+) ", preprocessed("-dM"))
        self.assertEqual(len(constants), 5, constants)
        same = [f'_Static_assert({name} == OUR_{name}, "");' for name in constants]
        (SCRATCH / "both.c").write_text("\n".join(["#include <fftw3-mpi.h>", ours, *same]))
        run("mpicc", *STRICT, "-fsyntax-only", "both.c")

    def test_the_libraries_export_fftws_public_names_alone(self):
        declared = declared_names()
        for library in ("libfftw3_mpi.so.3", "libfftw3f_mpi.so.3"):
            theirs = exports(system_folder("libdir") / library)
            public = {name for name in theirs if name.removesuffix("_f03") in declared}
            self.assertGreater(len(public), 60)
            self.assertEqual(exports(DROPIN / library), public)

    def test_the_serial_libraries_do_not_need_mpi(self):
        self.assertIn("libmpi", run("ldd", DROPIN / "libfftw3_mpi.so.3"))
        for name in ("fftw3", "fftw3f", "fftw3_threads", "fftw3f_omp"):
            self.assertNotIn("libmpi", run("ldd", DROPIN / f"lib{name}.so.3"))

    def test_the_manuals_program_runs_as_c_and_cpp(self):
        page = (SOURCES.parent.parent / "docs" / "mpi.md").read_text()
        (SCRATCH / "example.c").write_text(re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
        for compiler in (["mpicc", "-std=c99"], ["mpicxx", "-DOMPI_SKIP_MPICXX", "-x", "c++"]):
            run(*compiler, *STRICT, "example.c", "-o", "example", "-lfftw3_mpi", *our_flags())
            self.expect_drop_in("./example")
            self.assertEqual(on_ranks(2, "./example"), "fftw-3.3.11-fftc: the sum is 61440\n")

    @needs_program("gfortran")
    def test_the_fortran_includes_have_fftws_types_and_keywords(self):
        theirs = fortran_prototypes(system_folder("includedir"))
        self.assertEqual(len(theirs), len(declared_names()))
        self.assertEqual(fortran_prototypes(INCLUDES), theirs)

    @needs_program("gfortran")
    def test_a_fortran_program_built_for_fftw_runs_on_both(self):
        run("mpifort", f"-I{system_folder('includedir')}", SOURCES / "mpi/client.f90", "-o", "theirs",
            *FORTRAN_LIBRARIES)
        self.assertEqual(on_ranks(3, "./theirs"), "0 wrong\n")
        self.expect_drop_in("./theirs", LD_LIBRARY_PATH=str(DROPIN))
        self.assertEqual(on_ranks(3, "./theirs", LD_LIBRARY_PATH=str(DROPIN)), "0 wrong\n")

    @needs_program("gfortran")
    def test_a_fortran_program_builds_with_our_includes(self):
        run("mpifort", "-std=f2008", "-Wall", "-Werror", SOURCES / "mpi/client.f90", "-o", "ours",
            *our_flags(), *FORTRAN_LIBRARIES)
        self.expect_drop_in("./ours")
        self.assertEqual(on_ranks(3, "./ours"), "0 wrong\n")


main()
