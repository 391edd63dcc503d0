"""The Python package's resampler, against tones whose samples are known at every rate."""

import itertools
import unittest

import numpy as np

import fftc

STEADY = slice(1000, -1000)  # away from the ends, where the tone starts and stops


def tone(frequency, rate, frames):
    return np.exp(2j * np.pi * np.multiply.outer(np.arange(frames) / rate, frequency))


class Resampling(unittest.TestCase):
    def expect_tone(self, got, expected):
        """The passband is flat within 0.01 dB, which is 0.00115 of the amplitude."""
        self.assertEqual(got.shape, expected.shape)
        self.assertLess(np.abs(got - expected)[STEADY].max(), 0.00116)

    def test_a_tone_keeps_its_pitch_phase_and_type(self):
        x, expected = tone(997, 44100, 4410), tone(997, 48000, 4800)
        for dtype, part in (("d", np.real), ("f", np.real), ("F", np.asarray)):
            got = fftc.resample(part(x).astype(dtype), 44100, 48000)
            self.assertEqual(got.dtype, dtype)
            self.expect_tone(got, part(expected))

    def test_each_quality_rejects_what_would_alias(self):
        for quality, decibels in {"medium": 96, "high": 120, "very-high": 168}.items():
            got = fftc.resample(tone(8100, 48000, 12000).real, 48000, 16000, quality=quality)
            self.assertLess(np.abs(got[STEADY]).max(), 10 ** (-decibels / 20))

    def test_linear_is_numpys_interp(self):
        x = np.array([3, 1, 4, 1, 5, 0], np.int16)
        got = fftc.resample(x, 2, 5, quality="linear")
        np.testing.assert_allclose(got, np.interp(np.arange(15) * 0.4, range(6), x), atol=1e-14)

    def test_any_axis_of_any_layout(self):
        pitches = [[100, 200, 300], [400, 500, 600]]
        x = tone(pitches, 8000, 2000).real.transpose(1, 0, 2)
        got = fftc.resample(x, 8000, 12000, axis=-2)
        self.expect_tone(got.transpose(1, 0, 2), tone(pitches, 12000, 3000).real)

    def test_blocks_give_what_the_whole_gives(self):
        x = np.random.default_rng(1).standard_normal((5000, 2))
        resampler = fftc.Resampler(44100, 48000, channels=2)
        resampler.process(x[:777])
        resampler.reset()
        blocks = itertools.pairwise((0, 0, 1, 480, 3333, 5000))
        got = [resampler.process(x[start:end]) for start, end in blocks] + [resampler.flush()]
        np.testing.assert_allclose(np.concatenate(got), fftc.resample(x, 44100, 48000), atol=1e-14)

    def test_the_ratio_can_change(self):
        resampler = fftc.Resampler(8000, 8000, variation=0.25)
        resampler.set_ratio(1.25)
        got = np.concatenate([resampler.process(tone(440, 8000, 4000).real), resampler.flush()])
        self.expect_tone(got[:4900], tone(440, 10000, 4900).real)

    def test_no_input_gives_no_output(self):
        self.assertEqual(fftc.resample([], 2, 3).shape, (0,))

    def test_bad_requests_name_their_cause(self):
        mono = fftc.Resampler(2, 3)
        for error, words, call in (
            (ValueError, "rate", lambda: fftc.Resampler(0, 48000)),
            (ValueError, "rate", lambda: fftc.Resampler(float("nan"), 48000)),
            (ValueError, "quality is 'best'", lambda: fftc.Resampler(2, 3, quality="best")),
            (ValueError, "channels is 0", lambda: fftc.Resampler(2, 3, channels=0)),
            (ValueError, r"takes \(frames,\)", lambda: mono.process(np.zeros((4, 2)))),
            (ValueError, "ratio", lambda: mono.set_ratio(2)),
            (TypeError, "complex", lambda: mono.process([1j])),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                call()


if __name__ == "__main__":
    unittest.main()
