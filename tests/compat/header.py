"""Holds the drop-in's fftw3.h to the system's, by what compilers make of the two.

usage: header.py BUILD_FOLDER PREFIX LIBDIR [unittest arguments]
"""
import re
import unittest

from dropin import INCLUDES, SCRATCH, STRICT, main, needs_program, our_flags, run, symbols

OURS = f"-I{INCLUDES}"
HEADER = "#include <fftw3.h>\n"


def source(name, text):
    (SCRATCH / name).write_text(text)
    return name


def preprocess(text, *flags):
    return run("cc", "-E", "-P", source("preprocessed.c", text), *flags)


def names(*flags):
    """Every name of FFTW's that the header leaves after preprocessing, tags included."""
    return set(re.findall(r"\b(?:fftw[flq]?|FFTW)_\w+", preprocess(HEADER, *flags)))


def macros(*flags):
    """Each macro of FFTW's, with its number of parameters."""
    found = re.findall(r"^#define (FFTW\w+)(\(.*?\))?", preprocess(HEADER, "-dM", *flags), re.MULTILINE)
    return {(name, len(re.findall(r"\w+", parameters))) for name, parameters in found}


def precisions():
    """Quad is declared only on some processors."""
    return sorted({name.split("_")[0] for name in names() if name.startswith("fftw")})


class Header(unittest.TestCase):
    def test_each_side_reads_its_own_header(self):
        self.assertIn("FFTC_FFTW3", preprocess(HEADER, "-dM", OURS))
        self.assertNotIn("FFTC_FFTW3", preprocess(HEADER, "-dM"))

    def test_every_name_and_macro_exists(self):
        self.assertLessEqual({"fftwl_plan_dft", "fftw_read_char_func", "FFTW_DHT"}, names())
        self.assertEqual(names() - names(OURS), set())
        self.assertEqual(macros(), macros(OURS))

    def test_constants_have_the_same_values_and_types(self):
        constants = {name for name in names() if name.isupper()}
        constants |= {name for name, count in macros() if not count} - {"FFTW3_H", "FFTW_EXTERN", "FFTW_CDECL"}
        lines = "".join(f'printf("{name} %.1f %s\\n", (double){name}, typeid({name}).name());\n' for name in constants)
        source("constants.cpp", f"{HEADER}#include <typeinfo>\nint main() {{\n{lines}}}\n")
        outputs = []
        for flags in ([], [OURS]):
            run("c++", "constants.cpp", "-o", "constants", *flags)
            outputs.append(run("./constants"))
        self.assertIn("FFTW_NO_SIMD 131072.0 j\n", outputs[0])
        self.assertEqual(*outputs)

    def test_the_naming_macros_expand_alike(self):
        text = HEADER + """#define NAME plan
            START FFTW_EXTERN FFTW_CDECL FFTW_CONCAT(a, NAME) FFTW_MANGLE_DOUBLE(NAME)
            FFTW_MANGLE_FLOAT(a) FFTW_MANGLE_LONG_DOUBLE(a) FFTW_MANGLE_QUAD(a)"""
        theirs, ours = (preprocess(text, *flags).split("START")[1].split() for flags in ([], [OURS]))
        self.assertEqual(ours, theirs)

    def test_cpp_objects_of_the_two_headers_link_with_each_other(self):
        """Each function's mangled name spells one type, so this compares every prototype too."""
        lowercase = sorted(name for name in names() if name.islower() and not name.endswith(("_s", "_me")))
        typedefs = [name for name in lowercase if re.fullmatch(r"fftw.?_(plan|complex|iodim(64)?|r2r_kind|\w+_func)", name)]
        types = {name: f"{name} *" if name in typedefs else f"decltype(&{name})" for name in lowercase}
        source("callee.cpp", HEADER + "".join(f"void take_{name}({type_}) {{}}\n" for name, type_ in types.items()))
        source("caller.cpp", HEADER + "".join(f"void take_{name}({type_});\n" for name, type_ in types.items())
               + "int main() {\n" + "".join(f"take_{name}(nullptr);\n" for name in types) + "}\n")
        for callee, caller in (([OURS], []), ([], [OURS])):
            run("c++", "-c", "callee.cpp", *callee)
            run("c++", "caller.cpp", "callee.o", "-o", "linked", *caller)
        self.assertIn("_Z15take_fftw_iodimP24fftw_iodim_do_not_use_me", symbols("callee.o"))

    def test_every_precision_computes_with_our_flags(self):
        """Bin 1 of {0, 1, 0} is -1/2 - i sqrt(3)/2, to the precision of its type."""
        reals = {"fftw": ("double", 52), "fftwf": ("float", 23), "fftwl": ("long double", "__LDBL_MANT_DIG__ - 1"),
                 "fftwq": ("__float128", 112)}
        body = "".join(f"""{{
            {reals[prefix][0]} in[3] = {{0, 1, 0}}, parts[4], epsilon = 1, error;
            {prefix}_complex out[2];
            {prefix}_plan plan = {prefix}_plan_dft_r2c_1d(3, in, out, FFTW_ESTIMATE);
            {prefix}_execute(plan);
            memcpy(parts, out, sizeof out);
            for (int i = 0; i < {reals[prefix][1]}; i++) epsilon /= 2;
            error = parts[3] * parts[3] - 0.75;
            printf("%d %d\\n", parts[2] == -0.5 && parts[3] < 0 && error <= epsilon && -error <= epsilon,
                   strstr({prefix}_version, "fftc") != NULL);
            {prefix}_destroy_plan(plan);
        }}""" for prefix in precisions())
        libraries = run("pkg-config", "--libs", *(prefix.replace("fftw", "fftw3") for prefix in precisions()[2:])).split()
        for first in ("", "#include <complex.h>\n"):
            source("precisions.c", f"{first}{HEADER}#include <string.h>\nint main(void) {{{body}}}\n")
            run("cc", *STRICT, "precisions.c", "-o", "precisions", *our_flags(), *libraries)
            self.assertEqual(run("./precisions").splitlines(), ["1 1", "1 1"] + ["1 0"] * len(precisions()[2:]))

    def test_complex_types_are_native_after_complex_h_unless_refused(self):
        for flags, use in (([], "z[0]"), (["-DFFTW_NO_Complex"], "z[0][1]")):
            text = "".join(f"void set_{prefix}({prefix}_complex *z) {{ {use} = 1; }}\n" for prefix in precisions())
            for header in ([], [OURS]):
                run("cc", "-fsyntax-only", *STRICT, *flags, *header, source("native.c", f"#include <complex.h>\n{HEADER}{text}"))

    @needs_program("clang")
    def test_a_program_can_declare_a_precision_of_its_own(self):
        source("own.c", HEADER + """FFTW_DEFINE_API(FFTW_MANGLE_QUAD, long double, fftwq_complex)
            FFTW_DEFINE_COMPLEX(short, pair);
            fftwq_plan plan(fftwq_complex *z) { return fftwq_plan_dft_1d(sizeof(pair), z, z, 1, 0); }\n""")
        for header in ([], [OURS]):
            run("clang", "-fsyntax-only", "-std=c99", *STRICT, "own.c", *header)

    def test_old_standards_and_a_programs_own_macros_are_no_obstacle(self):
        source("old.c", f"""#define REAL 1\n#define COMPLEX 2\n#define NAME 3\n#define version 4\n#define cost 5\n{HEADER}
            double both(fftw_iodim *a, fftwf_iodim *b) {{ return (a == b) + fftw_version[0] + fftw_cost(0); }}\n""")
        for compiler in (["cc", "-std=c89"], ["c++", "-x", "c++", "-std=c++98"]):
            run(*compiler, "-fsyntax-only", *STRICT, OURS, "old.c")


main()
