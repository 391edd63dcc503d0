"""Plans, and how hard to look for them."""

import ctypes
import operator
import os
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal

from ._library import Options, function

Effort = Literal["adaptive", "instant", "estimate", "measure", "patient"]
EFFORTS = {"measure": 0, "estimate": 1, "patient": 2, "instant": 3, "adaptive": 4}

current_effort = ContextVar("effort", default=EFFORTS["adaptive"])
free_plan = function("fftc_plan_free", None, ctypes.c_void_p)


def choose(what: str, name: Any, values: Mapping[Any, int]) -> int:
    """The C value of a name that the caller gave."""
    if name not in values:
        raise ValueError(f"{what} is {name!r}; use one of {', '.join(map(repr, values))}")
    return values[name]


def positive(what: str, value: int, limit: int = 1 << 48) -> int:
    """ctypes would silently wrap a number that does not fit."""
    if not 1 <= operator.index(value) <= limit:
        raise ValueError(f"{what} is {value}; it must be from 1 to {limit}")
    return operator.index(value)


def thread_count(workers: int | None) -> int:
    """As in SciPy, -1 is every CPU, -2 all but one, and so on."""
    if workers is None:
        return 1
    cpus = os.cpu_count() or 1
    return positive("workers", cpus + 1 + workers if -cpus <= workers < 0 else workers, 1 << 16)


@contextmanager
def effort(level: Effort) -> Iterator[None]:
    """Plans with this effort inside the `with` block, in this thread or task."""
    token = current_effort.set(choose("effort", level, EFFORTS))
    try:
        yield
    finally:
        current_effort.reset(token)


class Plan:
    """Owns an fftc_plan. A call that is given one keeps it alive until the call returns."""

    def __init__(self, planner: Any, spec: ctypes.Structure, options: Options) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        planner(ctypes.byref(self._as_parameter_), spec, options)
        free_with(self, free_plan, self._as_parameter_)


def free_with(owner: object, free: Any, handle: ctypes.c_void_p) -> None:
    # Not at exit, when a daemon thread may still be using it.
    weakref.finalize(owner, free, handle).atexit = False
