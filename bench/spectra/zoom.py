"""Races fftc's zoom against scipy.signal.ZoomFFT in one process. Usage: zoom.py LIBFFTC"""

import ctypes
import sys
import time

import numpy as np
from scipy import signal

ROUNDS, ROUND_SECONDS = 9, 0.005
BAND, RATE = (50, 70), 1000
# Samples and points.
CASES = [(1000, 200), (1024, 1024), (4096, 4096), (10000, 500), (65536, 1024), (100000, 100000)]


class CztSpec(ctypes.Structure):
    _fields_ = [
        ("length", ctypes.c_size_t),
        ("points", ctypes.c_size_t),
        ("type", ctypes.c_int),
        ("complex_samples", ctypes.c_bool),
        ("endpoint", ctypes.c_bool),
        ("band", ctypes.c_double * 2),
        ("rate", ctypes.c_double),
        ("radii", ctypes.c_double * 2),
        ("reserved", ctypes.c_uint64 * 8),
    ]


library = ctypes.CDLL(sys.argv[1])


def race(length, points):
    """The best time of each side, over alternating rounds. Both have planned beforehand."""
    x = np.random.default_rng(1).standard_normal(2 * length).view(complex)
    out, plan = np.zeros(points, complex), ctypes.c_void_p()
    spec = CztSpec(length, points, 0, True, False, BAND, RATE)
    if library.fftc_plan_czt(ctypes.byref(plan), ctypes.byref(spec), None):
        raise ValueError("fftc_plan_czt failed")
    arguments = (plan, ctypes.c_void_p(x.ctypes.data), ctypes.c_void_p(out.ctypes.data))
    zoom = signal.ZoomFFT(length, BAND, points, fs=RATE)
    sides = (lambda: library.fftc_execute(*arguments), lambda: zoom(x))
    best = [np.inf, np.inf]
    for _ in range(ROUNDS):
        for side, call in enumerate(sides):
            call()
            calls, start = 0, time.perf_counter()
            while time.perf_counter() < start + ROUND_SECONDS:
                call()
                calls += 1
            best[side] = min(best[side], (time.perf_counter() - start) / calls)
    library.fftc_plan_free(plan)
    if not np.linalg.norm(out - zoom(x)) < 1e-9 * np.linalg.norm(out):
        raise ValueError("the two sides disagree")
    return best


print("| samples | points | fftc, µs | SciPy, µs | SciPy / fftc |")
print("|---|---|---|---|---|")
for case in CASES:
    ours, theirs = race(*case)
    print(f"| {case[0]} | {case[1]} | {ours * 1e6:.1f} | {theirs * 1e6:.1f} | {theirs / ours:.1f} |")
