"""The command's filter kernels against SciPy. Usage: against_scipy.py FFTC"""

import json
import os
import unittest
import wave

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

    def test_whole_numbers_are_resampled_as_floats(self):
        y = run("resample --from 1 --to 2", np.array([0, 1, 2, 3, 2, 1, 0], np.int16))
        self.assertEqual((y.shape, y.dtype.kind), ((14,), "f"))
        np.testing.assert_allclose(y[::2], [0, 1, 2, 3, 2, 1, 0], atol=0.1)

    def test_audio_keeps_its_format_and_reports_clipping(self):
        time = np.arange(10001)
        square = np.where(time // 50 % 2, 32767, -32768)
        tone = np.round(10000 * np.sin(time * 2 * np.pi * 1000 / 44100))
        with wave.open("in.wav", "wb") as file:
            file.setparams((2, 2, 44100, 0, "NONE", ""))
            file.writeframes(np.stack([square, tone], 1).astype("<i2").tobytes())
        self.assertIn("clipped", fftc("run resample --to 48000 -i in.wav -o out.wav").stderr)
        with wave.open("out.wav") as file:
            self.assertEqual(file.getparams()[:4], (2, 2, 48000, 10886))
            got = np.frombuffer(file.readframes(10886), "<i2")[1::2]
        wanted = 10000 * np.sin(np.arange(10886) * 2 * np.pi / 48)
        np.testing.assert_allclose(got[200:-200], wanted[200:-200], atol=8)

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
            ("resample --to 2", 2, "--from"),
            ("resample --from 1 --to -2", 2, "--to"),
        ]:
            self.assertIn(cause, fftc(f"run {words} -i x.npy -o y.npy", status).stderr)
            self.assertFalse(os.path.exists("y.npy"))


unittest.main()
