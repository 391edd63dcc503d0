"""The command's FIR kernels against SciPy. Usage: against_scipy.py FFTC"""

import json
import os
import unittest

import numpy as np
from scipy import signal

import command


def fftc(words, status=0):
    return command.outcome(f"{words} --no-wisdom", status)


def run(words, samples, taps=None):
    if taps is not None:
        np.save("h.npy", taps)
        words += " --taps h.npy"
    return command.run(words, samples)


class Filters(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(1)

    def noise(self, shape, is_complex=False):
        real = self.random.standard_normal(shape)
        return real + 1j * self.random.standard_normal(shape) if is_complex else real

    def assert_same(self, got, wanted):
        command.assert_close(got, wanted, 3e-15, self.id())

    def test_fir_is_upfirdn(self):
        cases = [(3, 2, 31, 9000), (1, 1, 700, 50), (6, 4, 5, 1), (1, 7, 64, (5000, 3))]
        for i, (up, down, count, shape) in enumerate(cases * 2):
            x, h = self.noise(shape, i % 3 == 1), self.noise(count, i > 5)
            words = f"fir --up {up} --down {down}" + (" --runtime-taps" if i % 2 else "")
            self.assert_same(run(words, x, h), signal.upfirdn(h, x, up, down, axis=0))

    def test_convolve_and_correlate(self):
        x, h = self.noise(300, True), self.noise(40, True)
        for mode in ["full", "same", "valid"]:
            for name in ["convolve", "correlate"]:
                wanted = getattr(signal, name)(x, h, mode, method="direct")
                self.assert_same(run(f"{name} --mode {mode}", x, h), wanted)
        bins, gains = np.fft.fft(x), np.fft.fft(h, len(x))
        self.assert_same(run("convolve --mode circular", x, h), np.fft.ifft(bins * gains))
        self.assert_same(run("correlate --mode circular", x, h), np.fft.ifft(bins * gains.conj()))

    def test_bench_checks_its_result(self):
        np.save("h.npy", self.noise(50))
        kernels = ["fir --up 2 --down 3 --channels 2", "correlate 67 --mode circular --complex"]
        for kernel in kernels + ["convolve --mode valid --runtime-taps --latency 9000"]:
            report = json.loads(fftc(f"bench {kernel} --taps h.npy --seconds 0.01 --json").stdout)
            self.assertTrue(0 < report["results"][0]["error"] < 1e-15, report)

    def test_bad_input_is_named_and_leaves_no_file(self):
        np.save("x.npy", self.noise(10))
        np.save("long.npy", self.noise(20))
        np.save("nan.npy", np.array([1, np.nan]))
        for words, status, cause in [
            ("fir", 2, "--taps"),
            ("fir --taps nan.npy", 1, "finite"),
            ("fir --taps x.npy --up 0", 2, "--up"),
            ("fir --taps x.npy --algorithm rader", 2, "overlap-save"),
            ("convolve --taps long.npy --mode valid", 1, "swap"),
        ]:
            self.assertIn(cause, fftc(f"run {words} -i x.npy -o y.npy", status).stderr)
            self.assertFalse(os.path.exists("y.npy"))


unittest.main()
