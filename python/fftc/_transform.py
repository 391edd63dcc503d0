"""Turns an array and SciPy's arguments into one strided transform, and runs it."""

import operator
from collections.abc import Sequence
from ctypes import POINTER, c_void_p
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Axis, Options, TransformSpec, checked
from ._planning import Plan, choose, current_effort, positive, thread_count

Array = NDArray[Any]
Norm = Literal["backward", "ortho", "forward"] | None
Integers = int | Sequence[int] | None

FFT, RFFT = 0, 1
DCT = {1: 2, 2: 3, 3: 4, 4: 5}
DST = {1: 6, 2: 7, 3: 8, 4: 9}
SCALINGS = {None: 0, "backward": 0, "ortho": 1, "forward": 2}
OUT_OF_PLACE = 1

plan_transform = checked("fftc_plan_transform", c_void_p, POINTER(TransformSpec), POINTER(Options))
execute = checked("fftc_execute", c_void_p, c_void_p, c_void_p)


class PrecisionError(TypeError):
    """The array is neither single nor double precision, nor converts to them without loss."""


class Problem(NamedTuple):
    kind: int
    inverse: bool
    single: bool
    scaling: int
    axes: tuple[tuple[int, int, int], ...]
    batch: tuple[tuple[int, int, int], ...]


def c_axes(axes: Sequence[tuple[int, int, int]]) -> Any:
    return (Axis * len(axes))(*(Axis(*axis) for axis in axes))


@lru_cache(maxsize=64)
def planned(problem: Problem, effort: int, threads: int) -> Plan:
    spec = TransformSpec(
        kind=problem.kind,
        type=problem.single,
        scaling=problem.scaling,
        placement=OUT_OF_PLACE,
        inverse=problem.inverse,
        strided=True,
        rank=len(problem.axes),
        axes=c_axes(problem.axes),
        batch_rank=len(problem.batch),
        batch=c_axes(problem.batch),
    )
    return Plan(plan_transform, spec, Options(effort=effort, threads=threads))


def is_single(dtype: np.dtype[Any]) -> bool:
    """SciPy's rule: half and single precision give single, and all else gives double."""
    if dtype.char in "gG" or dtype.kind not in "biufc":
        raise PrecisionError(f"fftc computes in float32 and float64; convert this {dtype} array")
    return dtype.char in "efF"


def element_type(single: bool, is_complex: bool) -> np.dtype[Any]:
    return np.dtype(("dD", "fF")[single][is_complex])


def checked_axis(axis: int, rank: int) -> int:
    if not -rank <= operator.index(axis) < rank:
        raise ValueError(f"axis {axis} is out of range for an array of {rank} dimensions")
    return operator.index(axis) % rank


def listed(values: Integers) -> list[int]:
    return [operator.index(value) for value in np.ravel(np.array(values, dtype=object))]


def chosen_lengths(shape: Sequence[int], s: Integers, axes: Integers, half: bool) -> dict[int, int]:
    """Maps each axis to transform, in order, to its length. `half`: the last holds N/2+1 bins."""
    sizes = None if s is None else listed(s)
    count = len(shape) if sizes is None else len(sizes)
    order = range(-count, 0) if axes is None else listed(axes)
    lengths = {axis: shape[axis] for axis in (checked_axis(each, len(shape)) for each in order)}
    if len(lengths) != len(order):
        raise ValueError(f"axes {axes} name one axis twice")
    if sizes is not None and len(sizes) != len(order):
        raise ValueError(f"s has {len(sizes)} lengths, but there are {len(order)} axes")
    if half and lengths and sizes is None:
        last = list(lengths)[-1]
        lengths[last] = 2 * (lengths[last] - 1)
    for axis, size in zip(lengths, sizes or (), strict=False):
        if size != -1 or isinstance(s, int):
            lengths[axis] = size
    return {axis: positive(f"the length of axis {axis}", size) for axis, size in lengths.items()}


def fitted(x: Array, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """Crops or pads with zeros. A view stays a view wherever libfftc can read it as it lies."""
    if x.shape != shape:
        kept = tuple(slice(min(sizes)) for sizes in zip(x.shape, shape, strict=True))
        x = x[kept]
        if x.shape != shape:
            padded = np.zeros(shape, dtype)
            padded[kept] = x
            return padded
    if x.dtype == dtype and x.flags.aligned and not any(step % x.itemsize for step in x.strides):
        return x
    return np.array(x, dtype, order="C")


def transform(
    kind: int,
    inverse: bool,
    x: ArrayLike,
    s: Integers,
    axes: Integers,
    norm: Norm,
    workers: int | None,
) -> Array:
    x = np.asarray(x)
    single = is_single(x.dtype)
    complex_in = kind == FFT or (kind == RFFT and inverse)
    complex_out = kind == FFT or (kind == RFFT and not inverse)
    if x.dtype.kind == "c" and not complex_in:
        if kind == RFFT:
            raise TypeError("a real transform needs real input; use fft, or pass x.real")
        parts = [transform(kind, inverse, y, s, axes, norm, workers) for y in (x.real, x.imag)]
        return np.stack(parts, axis=-1).view(element_type(single, True))[..., 0]

    scaling = choose("norm", norm, SCALINGS)
    lengths = chosen_lengths(x.shape, s, axes, half=kind == RFFT and inverse)
    if not lengths:
        if kind == RFFT:
            raise ValueError("a real transform needs at least one axis")
        return x.copy()
    full = [lengths.get(axis, size) for axis, size in enumerate(x.shape)]
    bins = full.copy()
    if kind == RFFT:
        last = list(lengths)[-1]
        bins[last] = full[last] // 2 + 1

    x = fitted(x, tuple(bins if inverse else full), element_type(single, complex_in))
    out = np.empty(full if inverse else bins, element_type(single, complex_out))
    if out.size == 0:
        return out
    layout = [
        (size, in_step // x.itemsize, out_step // out.itemsize)
        for size, in_step, out_step in zip(full, x.strides, out.strides, strict=True)
    ]
    along = tuple(layout[axis] for axis in lengths)
    batch = tuple(each for axis, each in enumerate(layout) if axis not in lengths)
    problem = Problem(kind, inverse, single, scaling, along, batch)
    plan = planned(problem, current_effort.get(), thread_count(workers))
    execute(plan, x.ctypes.data, out.ctypes.data)
    return out
