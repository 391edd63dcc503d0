"""SciPy as a peer, inside the scoreboard's process. case.c calls these with copies of its arrays."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import signal


class Entry(NamedTuple):
    run: Callable[[], object]
    repeats: int  # times that `run` does the case's work
    error: float  # SciPy's; NaN if it failed
    error_of: Callable[[bytes], float]  # judges an output of fftc
    most_error: float  # past which that output is wrong


def epsilons(result: NDArray[Any], exact: NDArray[Any]) -> float:
    return float(np.linalg.norm(result - exact) / np.linalg.norm(exact) / np.finfo(result.dtype).eps)


def iir(sections: bytes, samples: bytes, dtype: str, channels: int, planar: int) -> Entry:
    def rows_of(data: bytes) -> NDArray[Any]:
        return np.frombuffer(data, dtype).reshape(channels, -1, order="C" if planar else "F")

    sos, rows = np.frombuffer(sections).reshape(-1, 6), rows_of(samples)
    exact = signal.sosfilt(sos.astype(np.longdouble), rows.astype(np.longdouble))
    # SciPy gets the layout that it is fastest on, and one long call in which its overhead is lost.
    repeats = max(1, 2**17 // rows.size)
    typed, long_rows = sos.astype(dtype), np.ascontiguousarray(np.tile(rows, repeats))
    return Entry(lambda: signal.sosfilt(typed, long_rows), repeats, epsilons(signal.sosfilt(typed, rows), exact),
                 lambda out: epsilons(rows_of(out), exact), most_error=200)


def zoom(samples: bytes, points: int, low: float, high: float, rate: float) -> Entry:
    """SciPy's own result is the reference."""
    x = np.frombuffer(samples, complex)
    planned = signal.ZoomFFT(len(x), (low, high), points, fs=rate)
    return Entry(lambda: planned(x), 1, 0, lambda out: epsilons(np.frombuffer(out, complex), planned(x)),
                 most_error=1e-9 / float(np.finfo(float).eps))


def remez(length: int, band_edges: bytes, band_gains: bytes) -> Entry:
    """The error is the largest in any band, not in epsilons."""
    edges, gains, size = np.frombuffer(band_edges), np.frombuffer(band_gains), 1 << 20

    def deviation(taps: bytes) -> float:
        response = abs(np.fft.rfft(np.frombuffer(taps), size))
        return max(abs(response[int(np.ceil(low * size)) : int(high * size) + 1] - gain).max()
                   for low, high, gain in zip(edges[::2], edges[1::2], gains))

    try:
        error = deviation(signal.remez(length, edges, gains).tobytes())
    except ValueError:  # no convergence
        error = np.nan
    return Entry(lambda: signal.remez(length, edges, gains), 1, error, deviation,
                 most_error=float(np.fmin(2 * error, 0.5)))
