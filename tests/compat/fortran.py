"""Runs Fortran programs on the drop-in and on real FFTW, and compares the two sets of includes.

usage: fortran.py BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
"""
import gzip
import math
import re
import shutil
import sys
import unittest

from dropin import DROPIN, INCLUDES, SCRATCH, SOURCES, main, our_flags, run, symbols, system_folder

PROGRAMS = SOURCES / "fortran"
DOUBLE_EPSILON, SINGLE_EPSILON = 2.0**-52, 2.0**-23
SKIPPED = 77  # the exit status that Meson reports as a skip


def results(output):
    found = re.findall(r"^result (\w+)(.*)$", output, re.MULTILINE)
    return {name: [float(word) for word in numbers.split()] for name, numbers in found}


def nested(text):
    """The parenthesised lists of a gfortran module file, as Python lists."""
    stack = [[]]
    for token in re.findall(r"'[^']*'|[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token.strip("'")
            stack[-1].append(item)
    return stack[0]


def declarations(folder, *includes):
    """What gfortran records of each name: attributes, type, shape, value, components and dummies."""
    lines = "".join(f"include '{name}'\n" for name in includes)
    (SCRATCH / "probe.f90").write_text(f"module probe\nuse, intrinsic :: iso_c_binding\nimplicit none\n{lines}end module\n")
    run("gfortran", "-fsyntax-only", f"-I{folder}", "probe.f90")
    flat = nested(gzip.decompress((SCRATCH / "probe.mod").read_bytes()).decode())[-2]
    table = {flat[i]: flat[i + 1:i + 6] for i in range(0, len(flat), 6)}

    def type_of(record):
        return [record[0], table[record[1]][0] if record[0] == "DERIVED" else record[1]]

    def describe(name, _module, label, _namespace, record):
        attributes, components, *rest = record
        type_, _, _, dummies, value_or_shape = rest[1:6] if components else rest[:5]
        if "PARAMETER" in attributes:
            value_or_shape = value_or_shape[3]
        return [name, label, attributes, [(each[1], type_of(each[2])) for each in components], type_of(type_),
                value_or_shape, [describe(*table[dummy]) for dummy in dummies]]

    return {symbol[0]: describe(*symbol) for symbol in table.values() if symbol[1] == "probe"}


class Fortran(unittest.TestCase):
    maxDiff = None

    def expect_the_same(self, ours, theirs, epsilon):
        self.assertIn("\nwisdom (fftc\n", ours)
        self.assertIn("\nwisdom (fftw\n", theirs)
        self.assertTrue(results(theirs))
        self.assertEqual(list(results(ours)), list(results(theirs)))
        for (name, got), expected in zip(results(ours).items(), results(theirs).values()):
            self.assertLess(math.dist(got, expected), 2 * epsilon * math.hypot(*expected), name)

    def test_every_legacy_subroutine_agrees_with_fftws_in_each_precision_and_mangling(self):
        for letter, suffix, kind, epsilon in (("d", "", 8, DOUBLE_EPSILON), ("s", "f", 4, SINGLE_EPSILON)):
            for name in ("legacy.f", "services.f90"):
                text = (PROGRAMS / name).read_text().replace("dfftw_", f"{letter}fftw_")
                (SCRATCH / name).write_text(text.replace("wp = 8", f"wp = {kind}"))
            called = set()
            for mangling, twin in (("-fno-second-underscore", "threads"), ("-fsecond-underscore", "omp")):
                libraries = [f"fftw3{suffix}_{twin}", f"fftw3{suffix}"]
                run("gfortran", mangling, f"-I{INCLUDES}", "legacy.f", "services.f90", "-o", "legacy",
                    *(f"-l{library}" for library in libraries))
                ours = run("./legacy", LD_LIBRARY_PATH=str(DROPIN))
                self.expect_the_same(ours, run("./legacy"), epsilon)
                self.assertRegex(ours, r"(?s)\nplan:\n\S.*\n:plan\n")
                called |= symbols("--undefined-only", "legacy")
            exported = symbols("-D", "--defined-only", *(system_folder("libdir") / f"lib{library}.so.3" for library in libraries))
            self.assertEqual({name for name in exported if name.startswith(f"{letter}fftw_")} - called, set())

    def test_plans_are_copied_costed_and_refused_as_in_c(self):
        run("gfortran", PROGRAMS / "dropin_only.f90", "-o", "dropin-only", *our_flags())
        self.assertEqual(run("./dropin-only").split(), ["120", "0", "-60", "0"])

    def test_a_fortran_2003_program_agrees_with_its_build_on_fftw(self):
        outputs = []
        for flags in (our_flags(), [f"-I{system_folder('includedir')}", "-lfftw3", "-lfftw3f"]):
            run("gfortran", "-std=f2008", "-Wall", "-Werror", PROGRAMS / "modern.f90", "-o", "modern", *flags, "-lfftw3l")
            outputs.append(run("./modern"))
        self.expect_the_same(*outputs, DOUBLE_EPSILON)

    def test_the_includes_declare_what_fftws_do(self):
        quad = ["fftw3q.f03"] if (system_folder("libdir") / "libfftw3q.so").exists() else []
        for includes in (["fftw3.f"], ["fftw3.f03"], ["fftw3.f03", "fftw3l.f03", *quad]):
            ours, theirs = (declarations(folder, *includes) for folder in (INCLUDES, system_folder("includedir")))
            self.assertIn("64", theirs["fftw_estimate"])
            self.assertEqual({name for name in set(ours) - set(theirs) if not name.endswith("_copy_plan")}, set())
            for name, declaration in theirs.items():
                self.assertEqual(ours.get(name), declaration)


if not shutil.which("gfortran"):
    print("gfortran is not installed, so the Fortran interface is not tested", file=sys.stderr)
    sys.exit(SKIPPED)
main()
