"""The Python package's transforms and its scipy.fft backend, against SciPy and NumPy."""

import itertools
import os
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import scipy.fft
import scipy.signal

import fftc

REAL_TO_REAL = ("dct", "idct", "dst", "idst")
NORMS = (None, "backward", "ortho", "forward")
random = np.random.default_rng(1)


def noise(shape, dtype="d"):
    values = random.standard_normal(shape)
    if np.dtype(dtype).kind == "c":
        values = values + 1j * random.standard_normal(shape)
    return values.astype(dtype)


class Case(unittest.TestCase):
    def expect_close(self, got, expected):
        self.assertEqual(got.shape, expected.shape)
        error = np.linalg.norm(got - expected)
        self.assertLessEqual(error, 4 * np.finfo(got.dtype).eps * np.linalg.norm(expected))

    def expect_scipys(self, name, x, *args, **options):
        """SciPy gives the type, and the values when it works in long double."""
        with self.subTest(name=name, shape=np.shape(x), args=args, **options):
            before = np.array(x)
            got = getattr(fftc, name)(x, *args, **options)
            theirs = getattr(scipy.fft, name)
            self.assertEqual(got.dtype, theirs(x, *args, **options).dtype)
            precise = before.astype("G" if before.dtype.kind == "c" else "g")
            self.expect_close(got, theirs(precise, *args, **options))
            np.testing.assert_array_equal(x, before)


class Transforms(Case):
    def test_every_function_norm_and_precision(self):
        for norm, (real, pair) in itertools.product(NORMS, ("fF", "dD")):
            for rank in ("", "2", "n"):
                for name, dtype in {"fft": pair, "ifft": pair, "rfft": real, "irfft": pair}.items():
                    self.expect_scipys(name + rank, noise((3, 5, 12), dtype), norm=norm)
            for name, rank, kind in itertools.product(REAL_TO_REAL, ("", "n"), (1, 2, 3, 4)):
                if not ("dst" in name and kind in (2, 3) and norm == "ortho"):
                    self.expect_scipys(name + rank, noise((5, 6), real), kind, norm=norm)

    def test_orthogonal_sines_mirror_scipys_cosines(self):
        """SciPy 1.10's own are not orthogonal, so they cannot be the reference."""
        x, signs = noise(6), np.resize([1, -1], 6)
        second = scipy.fft.dct(x.astype("g") * signs, 2, norm="ortho")[::-1]
        third = scipy.fft.dct(x.astype("g")[::-1], 3, norm="ortho") * signs
        for kind, forward, inverse in ((2, second, third), (3, third, second)):
            self.expect_close(fftc.dst(x, kind, norm="ortho"), forward)
            self.expect_close(fftc.idstn(x, kind, norm="ortho"), inverse)

    def test_long_and_prime_lengths_match_numpy(self):
        for length in (1, 2, 1009, 4096, 44100):
            x = noise(length)
            self.expect_close(fftc.fft(x), np.fft.fft(x))
            self.expect_close(fftc.rfft(x), np.fft.rfft(x))

    def test_lengths_crop_and_pad_on_any_axis(self):
        x = noise((6, 7, 4))
        for name in ("fft", "rfft", "irfft", "dct"):
            for axis, length in ((0, None), (1, 3), (-2, 10), (2, 9)):
                self.expect_scipys(name, x, n=length, axis=axis)
            for s, axes in (((4, 9), None), (None, (2, 0)), ((-1, 5), (1, 0)), (5, 1)):
                self.expect_scipys(name + "n", x, s=s, axes=axes)

    def test_any_layout_in_memory(self):
        for name, dtype in {"fftn": "D", "rfftn": "f", "irfftn": "F", "dstn": "d"}.items():
            x = noise((6, 8, 10), dtype)
            record = np.zeros(x.shape, [("tag", "u1"), ("value", dtype)])
            record["value"] = x
            for view in (
                x.T,
                x[::-1, ::2, ::-3],
                np.broadcast_to(x[0, 0], (3, 4, 10)),
                np.broadcast_to(x[:, :, :1], x.shape),
                np.lib.stride_tricks.sliding_window_view(x[0], 4, axis=1),
                x.astype(x.dtype.newbyteorder()),
                record["value"],
            ):
                self.expect_scipys(name, view, axes=(0, 2))

    def test_other_types_convert_as_in_scipy(self):
        for x in ([1, 2, 5], np.array([True, False, True]), noise(3, "e"), np.arange(3, dtype="h")):
            self.expect_scipys("fft", x)
        self.expect_scipys("dct", noise((3, 8), "F"))

    def test_nothing_to_do(self):
        self.assertEqual(fftc.rfft(np.zeros((0, 8))).shape, (0, 5))
        np.testing.assert_array_equal(fftc.fftn([1.0, 2.0], axes=()), [1, 2])

    def test_workers_and_effort_keep_the_values(self):
        self.expect_scipys("fft", noise((64, 1024), "D"), workers=-1)
        with fftc.effort("measure"):
            self.expect_scipys("fft", noise(48, "D"))

    def test_threads_share_plans_while_the_cache_turns_over(self):
        inputs = [noise(2 + index % 70, "D") for index in range(140)]
        with ThreadPoolExecutor(4) as pool:
            for x, got in zip(inputs, pool.map(fftc.fft, inputs), strict=True):
                self.expect_close(got, np.fft.fft(x))

    def test_next_fast_len(self):
        self.assertEqual([fftc.next_fast_len(n) for n in (1, 11, 1009)], [1, 12, 1024])

    def test_bad_requests_name_their_cause(self):
        x = noise((4, 4))
        for error, words, call in (
            (ValueError, "length of axis 0 is 0", lambda: fftc.fft([])),
            (ValueError, "length of axis 1 is -1", lambda: fftc.fft(x, -1)),
            (ValueError, "length of axis 1", lambda: fftc.fft(x, 2**64 + 4)),
            (ValueError, "axis 2 is out of range", lambda: fftc.fft(x, axis=2)),
            (ValueError, "out of range", lambda: fftc.fft(1.0)),
            (ValueError, "twice", lambda: fftc.fftn(x, axes=(1, -1))),
            (ValueError, "2 lengths", lambda: fftc.fftn(x, (4, 4), (0,))),
            (ValueError, "norm is 'unit'", lambda: fftc.fft(x, norm="unit")),
            (ValueError, "type is 5", lambda: fftc.dct(x, 5)),
            (ValueError, "workers is 0", lambda: fftc.fft(x, workers=0)),
            (ValueError, "effort is 'hard'", lambda: fftc.effort("hard").__enter__()),
            (ValueError, "2", lambda: fftc.dct([1.0], 1)),
            (fftc.LimitError, "16", lambda: fftc.fftn(np.zeros((2,) * 17))),
            (TypeError, "real input", lambda: fftc.rfft(x + 1j)),
            (TypeError, "float32 and float64", lambda: fftc.fft(x.astype("g"))),
            (TypeError, "float32 and float64", lambda: fftc.fft(["1"])),
            (TypeError, "integer", lambda: fftc.fft(x, 2.5)),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                call()

    def test_a_missing_library_is_an_import_error(self):
        done = subprocess.run(
            [sys.executable, "-c", "import fftc"],
            env=os.environ | {"FFTC_LIBRARY": "./absent.so"},
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertRegex(done.stderr, "ImportError: .*absent.so.*set FFTC_LIBRARY")


class Backend(Case):
    def test_scipy_runs_on_fftc_alone(self):
        x = noise((6, 10))
        calls = (
            lambda: scipy.fft.fft(x, 12, 0, "ortho", True, 2),
            lambda: scipy.fft.irfft2(x=x, s=(5, 9), overwrite_x=True),
            lambda: scipy.fft.idctn(x, 3, norm="ortho", orthogonalize=True),
            lambda: scipy.signal.fftconvolve(x, x[:3]),
        )
        for call in calls:
            with scipy.fft.set_backend(fftc.scipy_backend, only=True):
                got = call()
            self.expect_close(got, call())

    def test_the_rest_is_left_to_scipy(self):
        x = noise(8)
        for call in (
            lambda: scipy.fft.fft(x.astype("g")),
            lambda: scipy.fft.hfft(x),
            lambda: scipy.fft.dst(x, norm="ortho"),
            lambda: scipy.fft.dct(x, norm="ortho", orthogonalize=False),
            lambda: scipy.fft.fftn(np.ones((2,) * 17)),
        ):
            with scipy.fft.set_backend(fftc.scipy_backend):
                got = call()
            np.testing.assert_array_equal(got, call())
            alone = scipy.fft.set_backend(fftc.scipy_backend, only=True)
            with alone, self.assertRaises(NotImplementedError):
                call()


if __name__ == "__main__":
    unittest.main()
