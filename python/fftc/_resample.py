"""Changes of sample rate, of a whole array or block by block."""

import ctypes
import math
import threading
from ctypes import POINTER, c_double, c_size_t, c_uint64, c_void_p
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._library import Options, ResampleSpec, checked, function
from ._planning import Plan, choose, current_effort, free_with, positive
from ._transform import Array, checked_axis, element_type, is_single

Quality = Literal["high", "medium", "very-high", "linear", "lagrange"]
QUALITIES = {"high": 0, "medium": 1, "very-high": 2, "linear": 3, "lagrange": 4}

plan_resample = checked("fftc_plan_resample", c_void_p, POINTER(ResampleSpec), POINTER(Options))
new_stream = checked("fftc_stream_new", c_void_p, c_void_p)
free_stream = function("fftc_stream_free", None, c_void_p)
process = checked("fftc_stream_process", c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p)
flush = checked("fftc_stream_flush", c_void_p, c_void_p, c_size_t, c_void_p)
reset = function("fftc_stream_reset", None, c_void_p)
set_ratio = checked("fftc_stream_set_ratio", c_void_p, c_double)
output_count = function("fftc_stream_output_count", c_uint64, c_void_p, c_uint64)
flush_count = function("fftc_stream_flush_count", c_uint64, c_void_p)


@lru_cache(maxsize=16)
def planned(effort: int, **fields: Any) -> Plan:
    return Plan(plan_resample, ResampleSpec(**fields), Options(effort=effort))


class Resampler:
    """Resamples a signal that comes in blocks. Any split into blocks gives the same output.

    A block has the shape (frames,), or (frames, channels) if `channels` is given. With `variation`,
    `set_ratio` may stray from to_rate / from_rate by that share.
    """

    def __init__(
        self,
        from_rate: float,
        to_rate: float,
        *,
        channels: int | None = None,
        dtype: DTypeLike = np.float64,
        quality: Quality = "high",
        variation: float = 0,
    ) -> None:
        asked = np.dtype(dtype)
        single, is_complex = is_single(asked), asked.kind == "c"
        self.dtype = element_type(single, is_complex)
        self._frame = () if channels is None else (positive("channels", channels),)
        plan = planned(
            current_effort.get(),
            from_rate=float(from_rate),
            to_rate=float(to_rate),
            type=single,
            quality=choose("quality", quality, QUALITIES),
            variation=float(variation),
            complex_samples=is_complex,
            channels=math.prod(self._frame),
        )
        self._lock = threading.Lock()  # ctypes lets other threads run during a call.
        self._stream = c_void_p()
        new_stream(ctypes.byref(self._stream), plan)
        free_with(self, free_stream, self._stream)

    def process(self, block: ArrayLike) -> Array:
        """Takes the next frames, and returns the output that they complete, which may be none."""
        frames = np.asarray(block).astype(self.dtype, casting="same_kind", copy=False)
        if frames.ndim == 0 or frames.shape[1:] != self._frame:
            wanted = f"(frames, {self._frame[0]})" if self._frame else "(frames,)"
            raise ValueError(f"the block's shape is {frames.shape}; this resampler takes {wanted}")
        frames = np.require(frames, requirements=["C_CONTIGUOUS", "ALIGNED"])
        with self._lock:
            out = np.empty((output_count(self._stream, len(frames)), *self._frame), self.dtype)
            process(self._stream, frames.ctypes.data, len(frames), out.ctypes.data, len(out), None)
        return out

    def flush(self) -> Array:
        """Ends the signal: returns the rest of the output, and is ready for a new one."""
        with self._lock:
            out = np.empty((flush_count(self._stream), *self._frame), self.dtype)
            flush(self._stream, out.ctypes.data, len(out), None)
        return out

    def reset(self) -> None:
        """Forgets all input."""
        with self._lock:
            reset(self._stream)

    def set_ratio(self, ratio: float) -> None:
        """Sets the output frames for each input frame, from the next output on."""
        with self._lock:
            set_ratio(self._stream, ratio)


def resample(
    x: ArrayLike, from_rate: float, to_rate: float, *, axis: int = 0, quality: Quality = "high"
) -> Array:
    """Output j is the input at time j * from_rate / to_rate, with no delay."""
    x = np.asarray(x)
    signals = np.moveaxis(x, checked_axis(axis, x.ndim), 0)
    channels = math.prod(signals.shape[1:])
    resampler = Resampler(from_rate, to_rate, channels=channels, dtype=x.dtype, quality=quality)
    head = resampler.process(signals.reshape(len(signals), channels))
    out = np.concatenate([head, resampler.flush()])
    return np.moveaxis(out.reshape(len(out), *signals.shape[1:]), 0, axis)
