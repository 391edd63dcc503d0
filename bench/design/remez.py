"""Races fftc_design_remez against scipy.signal.remez in one process. Usage: remez.py LIBFFTC"""

import ctypes
import statistics
import sys
import time

import numpy as np
from scipy import signal

ROUNDS = 9
# Taps, band edges in cycles a sample, and gains.
CASES = [
    (101, [0, 0.1, 0.15, 0.5], [1, 0]),
    (1001, [0, 0.1, 0.105, 0.5], [1, 0]),
    (1001, [0, 0.2, 0.202, 0.5], [1, 0]),
    (1001, [0, 0.1, 0.104, 0.2, 0.204, 0.5], [0, 1, 0]),
    (4001, [0, 0.1, 0.101, 0.5], [1, 0]),
]


class BandSpec(ctypes.Structure):
    _fields_ = [
        ("length", ctypes.c_size_t),
        ("rate", ctypes.c_double),
        ("band_count", ctypes.c_size_t),
        ("bands", ctypes.c_void_p),
        ("symmetry", ctypes.c_int),
        ("parity", ctypes.c_int),
        ("tolerance", ctypes.c_double),
        ("reserved", ctypes.c_uint64 * 8),
    ]


class Design(ctypes.Structure):
    _fields_ = [("length", ctypes.c_size_t), ("taps", ctypes.POINTER(ctypes.c_double))]


library = ctypes.CDLL(sys.argv[1])


def fftc_remez(length, edges, gains):
    bands = np.array([[low, high, gain, 0, 1] for low, high, gain in zip(edges[::2], edges[1::2], gains)], float)
    design = ctypes.POINTER(Design)()
    spec = BandSpec(length, 1, len(gains), bands.ctypes.data)
    if library.fftc_design_remez(ctypes.byref(design), ctypes.byref(spec)):
        raise ValueError("fftc_design_remez failed")
    taps = np.array(design.contents.taps[:length])
    library.fftc_design_free(design)
    return taps


def largest_error(taps, edges, gains):
    size = 1 << 20
    gain = abs(np.fft.rfft(taps, size))
    bands = zip(edges[::2], edges[1::2], gains)
    return max(abs(gain[int(np.ceil(low * size)) : int(high * size) + 1] - g).max() for low, high, g in bands)


def race(case):
    """The median time and the error of each side, over alternating rounds."""
    seconds, errors = ([], []), [np.nan, np.nan]
    for round_number in range(ROUNDS if case[0] < 2000 else 1):
        for side, remez in enumerate((fftc_remez, signal.remez)):
            start = time.perf_counter()
            try:
                taps = remez(*case)
            except ValueError:  # no convergence, which the table shows as an error of nan
                taps = None
            seconds[side].append(time.perf_counter() - start)
            if round_number == 0 and taps is not None:
                errors[side] = largest_error(taps, *case[1:])
    return [statistics.median(times) for times in seconds], errors


print("| taps | band edges | fftc, ms | SciPy, ms | SciPy / fftc | fftc's error | SciPy's error |")
print("|---|---|---|---|---|---|---|")
for case in CASES:
    (ours, theirs), (our_error, their_error) = race(case)
    print(
        f"| {case[0]} | {', '.join(map(str, case[1]))} | {ours * 1e3:.1f} | {theirs * 1e3:.1f} "
        f"| {theirs / ours:.2f} | {our_error:.3g} | {their_error:.3g} |"
    )
