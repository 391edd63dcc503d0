"""Compares `fftc design` with SciPy over seeded random specifications. Usage: against_scipy.py FFTC"""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy import linalg, signal

from command import COMMAND

SHAPES = ["lowpass", "highpass", "bandpass", "bandstop"]
WINDOWS = ["boxcar", "bartlett", "hann", "hamming", "blackman", "blackmanharris", "flattop", "kaiser"]
ORDER_FINDERS = {
    "butter": signal.buttord,
    "cheby1": signal.cheb1ord,
    "cheby2": signal.cheb2ord,
    "ellip": signal.ellipord,
}
OMEGAS = np.linspace(0, np.pi, 1500)


def run(kind, **options):
    """An option that is None or False is left out."""
    words = [COMMAND, "design", kind]
    for name, value in options.items():
        if value is None or value is False:
            continue
        words.append("--" + name.replace("_", "-"))
        if value is not True:
            words.append(",".join(map(str, np.ravel(value))))
    return subprocess.run(words, capture_output=True, text=True, check=False)


def design(kind, **options):
    done = run(kind, json=True, **options)
    if "needs LAPACKE" in done.stderr:
        raise unittest.SkipTest(done.stderr)
    assert done.returncode == 0, f"{done.args}: {done.stderr}"
    return json.loads(done.stdout)


def response(sections):
    return signal.sosfreqz(sections, OMEGAS)[1]


class Case(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(7)
        self.folder = Path(tempfile.mkdtemp(dir="."))

    def edges(self, count):
        """Rising, inside (0, 0.5), and well apart."""
        steps = np.cumsum(self.random.uniform(1, 4, count + 1))
        return steps[:-1] / steps[-1] / 2

    def cutoff(self, shape):
        return self.edges(2) if shape.startswith("band") else self.edges(1)[0]

    def saved(self, values):
        path = self.folder / "values.txt"
        np.savetxt(path, values)
        return path


class Fir(Case):
    def test_windows(self):
        for name in WINDOWS:
            beta = self.random.uniform(0, 20) if name == "kaiser" else None
            for length in (1, 2, 17, 64):
                for periodic in (False, True):
                    ours = design("window", window=name, beta=beta, length=length, periodic=periodic)
                    theirs = signal.get_window((name, beta) if beta else name, length, periodic)
                    assert_allclose(ours["taps"], theirs, rtol=0, atol=1e-14)

    def test_window_method(self):
        for name in WINDOWS:
            for shape in SHAPES:
                beta = self.random.uniform(0, 12) if name == "kaiser" else None
                length = self.random.integers(20, 200) | (shape in ("highpass", "bandstop"))
                cutoff = self.cutoff(shape) * 8000
                ours = design(shape, rate=8000, cutoff=cutoff, length=length, window=name, beta=beta)
                window = (name, beta) if beta else name
                theirs = signal.firwin(length, cutoff, window=window, pass_zero=shape, fs=8000)
                assert_allclose(ours["taps"], theirs, rtol=0, atol=1e-14)

    def test_remez(self):
        """SciPy works on a grid, so even a fine one leaves it a little short of the optimum."""
        kinds = {"symmetric": "bandpass", "antisymmetric": "hilbert", "differentiator": "differentiator"}
        for symmetry, kind in list(kinds.items()) * 12:
            length = self.random.integers(15, 90)
            low, high = self.edges(2)
            gap = self.random.uniform(0.3, 0.6) / length
            bands = [0, low - gap, low + gap, high - gap, high + gap, 0.5]
            weights = self.random.uniform(1, 5, 3)
            ours = design("remez", length=length, bands=bands, gains=[0, 1, 0], weights=weights, symmetry=symmetry)
            theirs = signal.remez(length, bands, [0, 1, 0], weights, type=kind, grid_density=256, maxiter=100)
            assert_allclose(ours["taps"], theirs, rtol=0, atol=2e-3 * ours["deviation"])

    def test_least_squares(self):
        for _ in range(12):
            length = self.random.integers(5, 100) | 1
            low, high = self.edges(2)
            bands = [0, low - 0.01, low + 0.01, high - 0.01, high + 0.01, 0.5]
            gains, weights = self.random.uniform(0, 1, 6), self.random.uniform(1, 20, 3)
            ours = design("least-squares", length=length, bands=bands, gains=gains, weights=weights)
            theirs = signal.firls(length, bands, gains, weight=weights, fs=1)
            assert_allclose(ours["taps"], theirs, rtol=0, atol=1e-11)

    def test_least_squares_of_the_other_types(self):
        """SciPy has type I alone. Over one whole band, the answer is the ideal response cut short."""
        time = np.arange(20) - 9.5
        ours = design("least-squares", length=20, bands=[0, 0.2, 0.2, 0.5], gains=[1, 0])
        assert_allclose(ours["taps"], 0.4 * np.sinc(0.4 * time), rtol=0, atol=1e-14)
        ours = design("least-squares", length=20, bands=[0, 0.5], gains=[0, np.pi], symmetry="antisymmetric")
        assert_allclose(ours["taps"], -np.sin(np.pi * time) / (np.pi * time**2), rtol=0, atol=1e-14)

    def test_hilbert_and_differentiator_have_the_usual_signs(self):
        time = np.arange(400)
        for kind, scale in (("hilbert", 1), ("differentiator", -0.9)):
            taps = design(kind, length=41, band=[0.05, 0.45])["taps"]
            wanted = scale * np.sin(0.9 * time[20:-20])
            assert_allclose(np.convolve(np.cos(0.9 * time), taps, "valid"), wanted, rtol=0, atol=1e-3)


class Iir(Case):
    def levels(self, method):
        return {
            "ripple_db": self.random.uniform(0.01, 2) if method in ("cheby1", "ellip") else None,
            "atten_db": self.random.uniform(40, 120) if method in ("cheby2", "ellip") else None,
        }

    def test_given_order(self):
        for method in list(ORDER_FINDERS) * 3:
            for shape in SHAPES:
                order, cutoff, levels = self.random.integers(1, 13), self.cutoff(shape), self.levels(method)
                ours = design(shape, method=method, order=order, cutoff=cutoff, **levels)
                theirs = signal.iirfilter(order, cutoff, *levels.values(), shape, ftype=method, output="sos", fs=1)
                assert_allclose(response(ours["sections"]), response(theirs), rtol=0, atol=1e-9)

    def test_lowest_order(self):
        for method, find_order in list(ORDER_FINDERS.items()) * 3:
            for shape in SHAPES:
                edges = self.edges(4)
                outer, inner = (edges[[0, 3]], edges[1:3]) if shape.startswith("band") else edges[1:3]
                passes, stops = (outer, inner) if shape in ("lowpass", "bandstop") else (inner, outer)
                ripple, attenuation = self.levels("ellip").values()
                ours = design(shape, method=method, stop=stops, ripple_db=ripple, atten_db=attenuation, **{"pass": passes})
                order, _ = find_order(passes, stops, ripple, attenuation, fs=1)
                self.assertEqual(ours["order"], order * np.size(passes))
                if shape != "bandstop":  # there SciPy moves both passband edges, by a rough search
                    theirs = signal.iirdesign(passes, stops, ripple, attenuation, ftype=method, output="sos", fs=1)
                    assert_allclose(response(ours["sections"]), response(theirs), rtol=0, atol=1e-9)

    def test_retuning_equals_designing_afresh(self):
        for order, shape in enumerate(SHAPES * 2, 2):
            edge, cutoff = self.cutoff("lowpass"), self.cutoff(shape)
            lowpass = self.saved(signal.ellip(order, 0.5, 60, edge, output="sos", fs=1))
            ours = design("retune", sections=lowpass, edge=edge, shape=shape, cutoff=cutoff)
            theirs = signal.ellip(order, 0.5, 60, cutoff, shape, output="sos", fs=1)
            assert_allclose(response(ours["sections"]), response(theirs), rtol=0, atol=1e-9)

    def test_impulse_invariance(self):
        time = np.arange(3000)
        for order in (1, 2, 3, 4, 5, 6):
            for method, shape, scale in (("butter", "lowpass", 1), ("cheby1", "lowpass", 0.01), ("cheby1", "bandpass", 0.3)):
                cutoff, levels = self.cutoff(shape) * scale, self.levels(method)
                ours = design(shape, method=method, order=order, cutoff=cutoff, impulse_invariant=True, **levels)
                zeros, poles, gain = signal.iirfilter(
                    order, 2 * np.pi * cutoff, *levels.values(), shape, analog=True, ftype=method, output="zpk"
                )
                residues = [gain * np.prod(p - zeros) / np.prod(p - poles[poles != p]) for p in poles]
                analogue = (np.exp(np.outer(time, poles)) @ residues).real
                digital = signal.sosfilt(ours["sections"], 1.0 * (time == 0))
                assert_allclose(digital, analogue, rtol=0, atol=1e-9 * abs(analogue).max())

    def test_impulse_invariance_refuses_what_round_off_spoils(self):
        done = run("bandpass", order=24, cutoff=[0.05, 0.06], impulse_invariant=True)
        self.assertIn("round-off spoils", done.stderr)

    def test_fits_of_a_noisy_response(self):
        impulse = signal.unit_impulse(80)
        h = signal.lfilter(*signal.butter(6, 0.3), impulse) + self.random.normal(0, 1e-3, 80)
        fits = {kind: design(kind, input=self.saved(h), zeros=3, poles=4) for kind in ("prony", "shanks")}
        past = linalg.toeplitz(h, np.zeros(5))[4:]
        a = np.append(1, linalg.lstsq(past[:, 1:], -past[:, 0])[0])
        shanks_b = linalg.lstsq(linalg.toeplitz(signal.lfilter([1], a, impulse), np.zeros(4)), h)[0]
        for kind, b in (("prony", np.convolve(h, a)[:4]), ("shanks", shanks_b)):
            assert_allclose(response(fits[kind]["sections"]), signal.freqz(b, a, OMEGAS)[1], rtol=0, atol=1e-10)

    def test_linear_prediction(self):
        x = signal.lfilter([1], [1, -1.2, 0.8], self.random.normal(size=2000))
        lags = np.correlate(x, x, "full")[len(x) - 1 :][:13] / len(x)
        a = np.append(1, linalg.solve_toeplitz(lags[:-1], -lags[1:]))
        ours = design("lpc", input=self.saved(x), order=12)
        assert_allclose(response(ours["sections"]), signal.freqz(np.sqrt(a @ lags), a, OMEGAS)[1], rtol=1e-11)


class Command(Case):
    MASK = {"rate": 48000, "pass": 4000, "stop": 5000, "ripple_db": 0.1, "atten_db": 90}

    def test_files_name_their_format_and_keep_every_digit(self):
        for method, content in (("remez", "taps"), ("elliptic", "sections")):
            for name, load in (("h.txt", np.loadtxt), ("h.npy", np.load)):
                made = design("lowpass", method=method, output=self.folder / name, **self.MASK)
                self.assertEqual(load(self.folder / name).tolist(), made[content])
            self.assertTrue((self.folder / "h.txt").read_text().startswith(f"# fftc {content}, format 1"))

    def test_an_unmet_mask_leaves_no_file(self):
        done = run("lowpass", length=50, output=self.folder / "h.txt", **self.MASK)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("not 0.1 and 90", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_an_option_that_would_be_ignored_is_refused(self):
        done = run("lowpass", window="hann", **self.MASK)
        self.assertEqual(done.returncode, 2)
        self.assertIn("--window does not apply", done.stderr)

    def test_a_peak_between_bands_is_a_warning(self):
        done = run("remez", length=200, bands=[0, 0.29, 0.301, 0.36, 0.402, 0.5], gains=[0, 1, 0])
        self.assertEqual(done.returncode, 0)
        self.assertIn("peaks at 140", done.stderr)

    def test_decimation_factors(self):
        factors = design("sampling", band=[20000, 25000], rate=120000)["factors"]
        self.assertEqual(factors, [1, 2, 3, 4, 6, 7, 9, 12])


unittest.main()
