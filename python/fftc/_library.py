"""Finds libfftc and mirrors the part of its C interface that this package calls."""

import ctypes
import os
import shutil
import sys
import sysconfig
from collections.abc import Iterator
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_ssize_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

SONAME = "libfftc.so.0"
Reserved = ctypes.c_uint64 * 8


class LimitError(ValueError):
    """The request is past one of libfftc's limits of size."""


class Options(ctypes.Structure):
    _fields_ = (
        ("effort", c_int),
        ("isa", c_int),
        ("route", c_int),
        ("time_limit", c_double),
        ("algorithm", c_char_p),
        ("plan_text", c_char_p),
        ("ignore_wisdom", c_bool),
        ("wisdom_only", c_bool),
        ("small_code", c_bool),
        ("perf_map", c_bool),
        ("threads", c_uint),
        ("parallel_for", c_void_p),
        ("parallel_context", c_void_p),
        ("progress", c_void_p),
        ("progress_context", c_void_p),
        ("reserved", Reserved),
    )


class Axis(ctypes.Structure):
    _fields_ = (("length", c_size_t), ("in_stride", c_ssize_t), ("out_stride", c_ssize_t))


class TransformSpec(ctypes.Structure):
    _fields_ = (
        ("length", c_size_t),
        ("kind", c_int),
        ("type", c_int),
        ("scaling", c_int),
        ("placement", c_int),
        ("inverse", c_bool),
        ("split", c_bool),
        ("strided", c_bool),
        ("rank", c_size_t),
        ("axes", POINTER(Axis)),
        ("kinds", POINTER(c_int)),
        ("batch_rank", c_size_t),
        ("batch", POINTER(Axis)),
        ("reserved", Reserved),
    )


class ResampleSpec(ctypes.Structure):
    _fields_ = (
        ("from_rate", c_double),
        ("to_rate", c_double),
        ("type", c_int),
        ("quality", c_int),
        ("passband", c_double),
        ("stopband", c_double),
        ("attenuation_db", c_double),
        ("variation", c_double),
        ("points", c_size_t),
        ("complex_samples", c_bool),
        ("planar", c_bool),
        ("channels", c_size_t),
        ("block", c_size_t),
        ("reserved", Reserved),
    )


def candidates() -> Iterator[str]:
    """The loader's own search, then the prefixes of this Python and of the fftc command."""
    yield SONAME
    prefixes = [Path(sys.prefix)]
    if command := shutil.which("fftc"):
        prefixes.append(Path(command).resolve().parent.parent)
    for prefix in prefixes:
        for folder in (f"lib/{sysconfig.get_config_var('MULTIARCH')}", "lib64", "lib"):
            if (prefix / folder / SONAME).exists():
                yield str(prefix / folder / SONAME)


def load() -> ctypes.CDLL:
    chosen = os.environ.get("FFTC_LIBRARY")
    failures = []
    for path in [chosen] if chosen else candidates():
        try:
            return ctypes.CDLL(path)
        except OSError as failure:
            failures.append(str(failure))
    raise ImportError(
        f"cannot load libfftc ({'; '.join(failures)}); "
        f"install fftc, or set FFTC_LIBRARY to the path of {SONAME}"
    )


library = load()


def function(name: str, result: Any, *parameters: Any) -> Any:
    return ctypes.CFUNCTYPE(result, *parameters)((name, library))


error_message = function("fftc_error_message", c_char_p)
version = function("fftc_version", c_char_p)

# By fftc_status. Any other failure is a RuntimeError.
EXCEPTIONS: dict[int, type[Exception]] = {1: ValueError, 2: LimitError, 3: MemoryError, 6: OSError}


def raise_failure(status: int, *_: object) -> None:
    if status:
        raise EXCEPTIONS.get(status, RuntimeError)(error_message().decode(errors="replace"))


def checked(name: str, *parameters: Any) -> Any:
    """A function that returns an fftc_status, which becomes an exception."""
    call = function(name, c_int, *parameters)
    call.errcheck = raise_failure
    return call
