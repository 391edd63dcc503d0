"""Writes FFTW's Fortran includes from the C header, so that each declaration exists once.

usage: includes.py fftw3.h fftw3-functions.h OUTPUT_FOLDER
"""

import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Precision(NamedTuple):
    prefix: str
    real_kind: str
    complex_kind: str


class Parameter(NamedTuple):
    type: str  # in C, without const and the star
    name: str
    constant: bool
    pointer: bool


class Function(NamedTuple):
    name: str
    result: str
    parameters: list[Parameter]


PRECISIONS = {
    "fftw3.f03": [
        Precision("fftw_", "C_DOUBLE", "C_DOUBLE_COMPLEX"),
        Precision("fftwf_", "C_FLOAT", "C_FLOAT_COMPLEX"),
    ],
    "fftw3l.f03": [Precision("fftwl_", "C_LONG_DOUBLE", "C_LONG_DOUBLE_COMPLEX")],
    "fftw3q.f03": [Precision("fftwq_", "16", "16")],
}

# A Fortran compiler cannot see that fftw_execute changes the arrays, so FFTW's includes leave it
# out. Programs declare these two for themselves, and a second declaration would be an error.
LEFT_OUT = {"execute", "threads_set_callback"}

# Fortran may pass arguments by name, so FFTW's names are part of the interface. The key is our
# name for a parameter, or FUNCTION.PARAMETER where that function differs.
KEYWORDS = {
    "additions": "add",
    "alloc_complex.count": "n",
    "alloc_real.count": "n",
    "axes": "dims",
    "batch": "howmany_dims",
    "batch_rank": "howmany_rank",
    "bytes": "n",
    "context": "data",
    "count": "howmany",
    "file": "output_file",
    "fused": "fmas",
    "import_wisdom_from_file.file": "input_file",
    "in_distance": "idist",
    "in_embed": "inembed",
    "in_imag": "ii",
    "in_real": "ri",
    "in_stride": "istride",
    "kinds": "kind",
    "memory": "p",
    "multiplications": "mul",
    "out_distance": "odist",
    "out_embed": "onembed",
    "out_imag": "io",
    "out_real": "ro",
    "out_stride": "ostride",
    "path": "filename",
    "plan": "p",
    "plan_with_nthreads.count": "nthreads",
    "seconds": "t",
    "text": "input_string",
    "values": "p",
}

TYPES = {
    "COMPLEX": "complex({complex_kind})",
    "FILE": "type(C_PTR)",
    "NAME(plan)": "type(C_PTR)",
    "NAME(read_char_func)": "type(C_FUNPTR)",
    "NAME(write_char_func)": "type(C_FUNPTR)",
    "REAL": "real({real_kind})",
    "char": "character(C_CHAR)",
    "double": "real(C_DOUBLE)",
    "fftw_iodim": "type({prefix}iodim)",
    "fftw_iodim64": "type({prefix}iodim64)",
    "fftw_r2r_kind": "integer(C_FFTW_R2R_KIND)",
    "int": "integer(C_INT)",
    "size_t": "integer(C_SIZE_T)",
    "unsigned": "integer(C_INT)",
    "void": "type(C_PTR)",
}

LINE_WIDTH = 100  # free form allows 132


def read_constants(header: str) -> dict[str, int]:
    """The transform kinds, signs and flags."""
    kinds = re.findall(r"^ +(FFTW_\w+),? +/\*", header, re.MULTILINE)
    macros = re.findall(r"^#define (FFTW_\w+) \(?(0x\w+?|[-+]\d+)[U)]$", header, re.MULTILINE)
    constants = {kind: value for value, kind in enumerate(kinds)}
    return constants | {name: int(value, 0) for name, value in macros}


def read_parameter(text: str) -> Parameter:
    match = re.fullmatch(r"(const )?(\S+) (\*?)(\w+)", text)
    if not match:
        sys.exit(f"includes.py: the parameter `{text}` is not of the form [const] TYPE [*]NAME")
    return Parameter(match[2], match[4], constant=bool(match[1]), pointer=bool(match[3]))


def read_functions(header: str) -> Iterator[Function]:
    text = " ".join(header.replace("\\\n", " ").split())
    for result, name, listed in re.findall(r"extern (\S+ \*?)NAME\((\w+)\)\((.*?)\);", text):
        if name not in LEFT_OUT:
            parameters = [] if listed == "void" else listed.split(", ")
            yield Function(name, result.strip(), [read_parameter(each) for each in parameters])


def keyword(function: Function, parameter: Parameter) -> str:
    usual = KEYWORDS.get(parameter.name, parameter.name)
    return KEYWORDS.get(f"{function.name}.{parameter.name}", usual)


def attributes(function: Function, parameter: Parameter) -> str:
    if not parameter.pointer or parameter.type in ("void", "FILE"):
        return "value"
    if parameter.constant:
        return "dimension(*), intent(in)"
    if function.name == "flops":
        return "intent(out)"
    if function.name.startswith("execute") and parameter.name.startswith("in"):
        return "dimension(*), intent(inout)"
    return "dimension(*), intent(out)"


def interface(function: Function, precision: Precision) -> Iterator[str]:
    def fortran_type(c_type: str) -> str:
        return TYPES["void" if c_type.endswith("*") else c_type].format(**precision._asdict())

    name = precision.prefix + function.name
    form = "subroutine" if function.result == "void" else "function"
    result = "" if form == "subroutine" else fortran_type(function.result) + " "
    keywords = [keyword(function, parameter) for parameter in function.parameters]
    opening = f"{result}{form} {name}({', '.join(keywords)}) bind(C,name='{name}')"
    yield " &\n".join(
        textwrap.wrap(opening, LINE_WIDTH - 2, initial_indent=" " * 4, subsequent_indent=" " * 8)
    )
    yield "      import"
    for dummy, parameter in zip(keywords, function.parameters, strict=True):
        yield f"      {fortran_type(parameter.type)}, {attributes(function, parameter)} :: {dummy}"
    yield f"    end {form} {name}"


def declarations(functions: list[Function], precision: Precision) -> Iterator[str]:
    for name, kind in (("iodim", "C_INT"), ("iodim64", "C_INTPTR_T")):
        yield ""
        yield f"  type, bind(C) :: {precision.prefix}{name}"
        yield f"    integer({kind}) :: n, is, os"
        yield f"  end type {precision.prefix}{name}"
    yield ""
    yield "  interface"
    for function in functions:
        yield from interface(function, precision)
        yield ""
    yield "  end interface"


def legacy_include(constants: dict[str, int]) -> Iterator[str]:
    """Columns 7 to 72 and no continuation, so that it is both fixed and free form."""
    yield "! The constants of FFTW 3, for the dfftw_ and sfftw_ subroutines."
    for name, value in constants.items():
        yield f"      INTEGER {name}"
        yield f"      PARAMETER ({name} = {value})"


def modern_include(
    file_name: str, constants: dict[str, int], functions: list[Function]
) -> Iterator[str]:
    if file_name == "fftw3.f03":
        yield "! The FFTW 3 interface in double and single precision. It needs iso_c_binding."
        yield "  integer, parameter :: C_FFTW_R2R_KIND = C_INT32_T"
        for name, value in constants.items():
            yield f"  integer(C_INT), parameter :: {name} = {value}"
    else:
        yield "! A further precision, served by the FFTW of the system. Include fftw3.f03 first."
    for precision in PRECISIONS[file_name]:
        yield from declarations(functions, precision)


def main(header: Path, functions_header: Path, folder: Path) -> None:
    constants = read_constants(header.read_text(encoding="utf-8"))
    functions = list(read_functions(functions_header.read_text(encoding="utf-8")))
    includes = {name: modern_include(name, constants, functions) for name in PRECISIONS}
    includes["fftw3.f"] = legacy_include(constants)
    for name, lines in includes.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
