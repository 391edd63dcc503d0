"""Races the iir kernel against scipy.signal.sosfilt in one process. Usage: iir.py LIBFFTC"""

import ctypes
import statistics
import sys
import time

import numpy as np
from scipy import signal

ROUNDS = 15
FRAMES = 4096
SAMPLES_IN_A_ROUND = 1 << 17
REPEATS = 8  # fftc does this many times the samples, so that both sides run for some milliseconds
# Sections, channels, and whether each channel is a row.
CASES = [(8, 1, False), (8, 2, False), (8, 16, False), (8, 16, True), (1, 1, False), (32, 1, False)]


class IirSpec(ctypes.Structure):
    _fields_ = [
        ("sections", ctypes.c_void_p),
        ("section_count", ctypes.c_size_t),
        ("type", ctypes.c_int),
        ("complex_samples", ctypes.c_bool),
        ("planar", ctypes.c_bool),
        ("channels", ctypes.c_size_t),
        ("block", ctypes.c_size_t),
        ("reserved", ctypes.c_uint64 * 8),
    ]


library = ctypes.CDLL(sys.argv[1])
process = library.fftc_stream_process
process.argtypes = [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p]


def aligned_copy(array):
    raw = np.empty(array.nbytes + 64, np.uint8)
    copy = raw[-raw.ctypes.data % 64 :][: array.nbytes].view(array.dtype).reshape(array.shape)
    copy[...] = array
    return copy


def race(count, channels, planar, dtype):
    """The median time for a sample, and the error in epsilons, of each side."""
    sos = signal.cheby2(2 * count, 80, 0.3, output="sos")
    rows = np.random.default_rng(1).standard_normal((channels, FRAMES)).astype(dtype)
    ours_in = aligned_copy(rows if planar else rows.T)
    ours_out = aligned_copy(ours_in)
    plan, stream = ctypes.c_void_p(), ctypes.c_void_p()
    spec = IirSpec(sos.ctypes.data, count, int(dtype == np.float32), False, planar, channels, FRAMES)
    if library.fftc_plan_iir(ctypes.byref(plan), ctypes.byref(spec), None) or library.fftc_stream_new(
        ctypes.byref(stream), plan
    ):
        raise RuntimeError("fftc could not plan the filter")
    arguments = (stream, ours_in.ctypes.data, FRAMES, ours_out.ctypes.data, FRAMES, None)
    # SciPy gets the layout that it is fastest on, and one long call in which its overhead is lost.
    calls, typed = SAMPLES_IN_A_ROUND // rows.size, sos.astype(dtype)
    long_rows = np.tile(rows, calls)

    process(*arguments)
    exact = signal.sosfilt(sos.astype(np.longdouble), rows.astype(np.longdouble))
    errors = [
        float(np.linalg.norm(result - exact) / np.linalg.norm(exact) / np.finfo(dtype).eps)
        for result in (ours_out if planar else ours_out.T, signal.sosfilt(typed, rows))
    ]
    seconds = ([], [])
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for _ in range(calls * REPEATS):
            process(*arguments)
        middle = time.perf_counter()
        signal.sosfilt(typed, long_rows)
        seconds[0].append((middle - start) / REPEATS)
        seconds[1].append(time.perf_counter() - middle)
    library.fftc_stream_free(stream)
    library.fftc_plan_free(plan)
    return [statistics.median(times) / SAMPLES_IN_A_ROUND for times in seconds], errors


print("| sections | channels | type | fftc, ns | SciPy, ns | SciPy / fftc | fftc's error | SciPy's error |")
print("|---|---|---|---|---|---|---|---|")
for case in CASES:
    for name, type_ in (("f64", np.float64), ("f32", np.float32)):
        (ours, theirs), (our_error, their_error) = race(*case, type_)
        print(
            f"| {case[0]} | {case[1]}{', planar' if case[2] else ''} | {name} | {ours * 1e9:.2f} "
            f"| {theirs * 1e9:.1f} | {theirs / ours:.1f} | {our_error:.1f} | {their_error:.1f} |"
        )
