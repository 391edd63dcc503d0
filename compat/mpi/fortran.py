"""Writes the Fortran interface from the C header, so that each declaration exists once.

Fortran holds a communicator as an integer. So it reaches each function that takes one through a C
wrapper, NAME_f03, and those are written here too.

usage: fortran.py fftw3-mpi.h fftw3-mpi-functions.h OUTPUT_FOLDER
"""

import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Parameter(NamedTuple):
    type: str  # in C, without const and the star
    name: str
    constant: bool
    pointer: bool


class Function(NamedTuple):
    name: str
    result: str
    parameters: list[Parameter]

    @property
    def wrapped(self) -> bool:
        return any(parameter.type == "MPI_Comm" for parameter in self.parameters)


REAL_KINDS = {"fftw": "C_DOUBLE", "fftwf": "C_FLOAT", "fftwl": "C_LONG_DOUBLE"}

FORTRAN_TYPES = {
    "FFTC_MPI_COMPLEX": "complex({kind}_COMPLEX)",
    "FFTC_MPI_PLAN": "type(C_PTR)",
    "FFTC_MPI_REAL": "real({kind})",
    "MPI_Comm": "integer(C_INT)",
    "fftw_r2r_kind": "integer(C_FFTW_R2R_KIND)",
    "int": "integer(C_INT)",
    "ptrdiff_t": "integer(C_INTPTR_T)",
    "unsigned": "integer(C_INT)",
}

WRAPPER_TYPES = {
    "FFTC_MPI_COMPLEX": "complex_number",
    "FFTC_MPI_PLAN": "plan_handle",
    "FFTC_MPI_REAL": "real",
    "MPI_Comm": "MPI_Fint",
}

LINE_WIDTH = 98  # free form allows 132


def read_functions(header: str) -> Iterator[Function]:
    for result, name, listed in re.findall(r"(\w+)\s+FFTC_MPI\((\w+)\)\(([^;]*)\);", header):
        parameters = [
            Parameter(c_type, dummy, bool(const), bool(star))
            for const, c_type, star, dummy in re.findall(r"(const\s+)?(\w+)\s+(\*?)(\w+)", listed)
        ]
        yield Function(name, result, parameters)


def attributes(function: Function, parameter: Parameter) -> str:
    if not parameter.pointer:
        return "value"
    if parameter.constant:
        return "dimension(*), intent(in)"
    if parameter.type == "ptrdiff_t":
        return "intent(out)"
    if function.name.startswith("execute") and parameter.name == "in":
        return "dimension(*), intent(inout)"
    return "dimension(*), intent(out)"


def interface(function: Function, prefix: str) -> Iterator[str]:
    def fortran_type(c_type: str) -> str:
        return FORTRAN_TYPES[c_type].format(kind=REAL_KINDS[prefix])

    name = f"{prefix}_mpi_{function.name}"
    form = "subroutine" if function.result == "void" else "function"
    result = "" if form == "subroutine" else fortran_type(function.result) + " "
    dummies = ", ".join(parameter.name for parameter in function.parameters)
    symbol = name + "_f03" if function.wrapped else name
    opening = f"{result}{form} {name}({dummies}) bind(C,name='{symbol}')"
    lines = textwrap.wrap(opening, LINE_WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
    yield " &\n".join(lines)
    yield "      import"
    for each in function.parameters:
        yield f"      {fortran_type(each.type)}, {attributes(function, each)} :: {each.name}"
    yield f"    end {form} {name}"
    yield ""


def interfaces(functions: list[Function], *prefixes: str) -> Iterator[str]:
    yield "  interface"
    for prefix in prefixes:
        for function in functions:
            yield from interface(function, prefix)
    yield "  end interface"


def main_include(header: str, functions: list[Function]) -> Iterator[str]:
    yield "! The MPI interface of FFTW 3 in double and single precision. It needs iso_c_binding."
    yield "  include 'fftw3.f03'"
    for name, value in re.findall(r"^#define (FFTW_MPI_\w+) (\w+?)U?$", header, re.MULTILINE):
        c_type = "ptrdiff_t" if name.endswith("BLOCK") else "unsigned"
        yield f"  {FORTRAN_TYPES[c_type]}, parameter :: {name} = {int(value, 0)}"
    yield from interfaces(functions, "fftw", "fftwf")


def long_double_include(functions: list[Function]) -> Iterator[str]:
    yield "! Long double, served by the FFTW of the system. Include fftw3-mpi.f03 first."
    yield "  include 'fftw3l.f03'"
    yield from interfaces(functions, "fftwl")


def wrapper(function: Function) -> Iterator[str]:
    declared, passed = [], []
    for each in function.parameters:
        c_type = "const " * each.constant + WRAPPER_TYPES.get(each.type, each.type)
        declared.append(f"{c_type} {'*' * each.pointer}{each.name}")
        passed.append(f"MPI_Comm_f2c({each.name})" if each.type == "MPI_Comm" else each.name)
    result = WRAPPER_TYPES.get(function.result, function.result)
    head = f"{result} FFTW(mpi_{function.name}_f03)({', '.join(declared)})"
    call = f"FFTW(mpi_{function.name})({', '.join(passed)});"
    yield f"\n{head};\n{head} {{"
    yield f"    {call}" if result == "void" else f"    return {call}"
    yield "}"


def wrappers(functions: list[Function]) -> Iterator[str]:
    yield '#include "problem.h"'
    for function in functions:
        if function.wrapped:
            yield from wrapper(function)


def main(header: Path, functions_header: Path, folder: Path) -> None:
    functions = list(read_functions(functions_header.read_text(encoding="utf-8")))
    for name, lines in {
        "fftw3-mpi.f03": main_include(header.read_text(encoding="utf-8"), functions),
        "fftw3l-mpi.f03": long_double_include(functions),
        "fortran_wrappers.c": wrappers(functions),
    }.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
