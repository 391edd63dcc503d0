"""The command's resampler on whole numbers and audio. Usage: against_scipy.py FFTC"""

import os
import unittest
import wave

import numpy as np

from command import fftc, outcome, run


class Resampling(unittest.TestCase):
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
        done = outcome("run resample --to 48000 --no-wisdom -i in.wav -o out.wav")
        self.assertIn("clipped", done.stderr)
        with wave.open("out.wav") as file:
            self.assertEqual(file.getparams()[:4], (2, 2, 48000, 10886))
            got = np.frombuffer(file.readframes(10886), "<i2")[1::2]
        wanted = 10000 * np.sin(np.arange(10886) * 2 * np.pi / 48)
        np.testing.assert_allclose(got[200:-200], wanted[200:-200], atol=8)

    def test_a_bad_rate_is_named_and_leaves_no_file(self):
        np.save("x.npy", np.ones(10))
        for words, cause in [("--to 2", "--from"), ("--from 1 --to -2", "--to")]:
            self.assertIn(cause, fftc(f"run resample {words} -i x.npy -o y.npy", 2))
            self.assertFalse(os.path.exists("y.npy"))


unittest.main()
