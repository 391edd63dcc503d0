"""Feeds sections from `fftc design` to iir, and compares with SciPy. Usage: against_scipy.py FFTC"""

import os

import numpy as np
from scipy import signal

from command import assert_close, check_verbs, fftc, run

random = np.random.default_rng(3)


def check(words, array, expected, limit=1e-14):
    assert_close(run(f"{words} --effort estimate", array), expected, limit, words)


def noise(*shape):
    return random.standard_normal(shape) + 1j * random.standard_normal(shape)


mask = "--rate 48000 --ripple-db 0.5 --atten-db 70 -o sos.txt"
for design in (
    "lowpass --pass 4000 --stop 6000 --method butterworth",
    "highpass --pass 5000 --stop 4000 --method chebyshev2",
    "bandpass --pass 3000,9000 --stop 2500,10000 --method elliptic",
):
    fftc(f"design {design} {mask}")
    sos = np.loadtxt("sos.txt")
    for x in (noise(5001).real, noise(5001), noise(999, 16).real):
        check("iir --sections sos.txt", x, signal.sosfilt(sos, x, axis=0), 1e-13)
    check("iir --sections sos.txt --type f32", x, signal.sosfilt(sos, x, axis=0), 1e-5)
np.savetxt("one.txt", signal.butter(2, 0.3, output="sos"))
check("iir --sections one.txt", x, signal.lfilter(*signal.butter(2, 0.3), x, axis=0))
np.savetxt("unstable.txt", [[1, 0, 0, 1, -2.1, 1.1]])
assert "unstable" in fftc("run iir --sections unstable.txt -i in.npy -o never.npy", 2)
assert not os.path.exists("never.npy")
assert "--sections" in fftc("plan iir", 2)
check_verbs("iir --sections sos.txt --channels 2")
