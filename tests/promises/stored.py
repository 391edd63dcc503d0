"""What users stored with a release opens whole, and gives that release's values.

Each folder here holds what one release wrote: taps, sections, the wisdom of CASES and a few
weighted sums of each result. To add a release, give a new folder its taps.txt and sections.txt from
`fftc design`, and run this on that release's command with --record FOLDER.

usage: stored.py COMMAND [--record FOLDER]
"""

import json
import re
import sys
import unittest
from pathlib import Path

import numpy as np

from command import fftc

HERE = Path(__file__).resolve().parent
WISDOM = Path("fftc/wisdom")

# Each with the shape of its input, which is complex after a "j".
CASES = [
    ("fft", "1260j"), ("fft --inverse", "1009j"), ("fft --algorithm pfa", "35j"),
    ("fft --algorithm split-radix", "256j"), ("fft --algorithm winograd", "63j"),
    ("fft --algorithm chirp-z", "107j"), ("fft --axes 0,1", "24x20j"), ("fft --axes 1", "40x16j"),
    ("rfft", "1260"), ("rfft", "179"), ("rfft --inverse", "36j"), ("rfft --axes 0,1", "12x18"),
    ("dct1", "33"), ("dct2", "512"), ("dct3", "60"), ("dct4", "45"), ("dst1", "31"), ("dst2", "16"),
    ("dst3", "21"), ("dst4", "64"), ("hartley", "100"), ("halfcomplex", "21"),
    *((f"fir --taps TAPS --algorithm {form}", "1260")
      for form in ("direct", "banded", "overlap-save", "overlap-add", "partitioned")),
    ("fir --taps TAPS --up 3 --down 2", "1260j"), ("fir --taps TAPS --down 4", "600x3"),
    ("convolve --taps TAPS --mode circular", "360"), ("correlate --taps TAPS --mode same", "500"),
    ("resample --from 44100 --to 48000 --quality medium", "1260"),
    ("resample --from 48000 --to 16000", "1260"),
    ("resample --from 44100 --to 48001 --quality medium", "1260"),
    ("resample --from 2 --to 5 --quality lagrange", "300"),
    ("iir --sections SECTIONS", "1260"), ("iir --sections SECTIONS", "200x8"),
    ("channelizer 16", "1260j"), ("channelizer 12 --decimation 6 --real --select 1,4", "1260"),
    ("channelizer 8 --synthesis", "50x8j"), ("bank --kind cdf97 --levels 3", "1260"),
    ("bank --kind daubechies --order 4 --levels 2 --tree full --synthesis", "100x4"),
    ("czt --points 50 --band 0.1,0.2", "100"), ("bins --bins 3,5", "200"),
    ("sliding 64 --bins 3,4", "300"), ("fourier-resample --points 150", "100"),
    ("stft --segment 128", "1260"), ("istft --segment 64", "20x33j"),
    ("welch --segment 128 --averages 3", "1260"), ("welch --segment 100", "1260"),
    ("periodogram", "500"), ("correlogram", "300"),
]  # fmt: skip


def chirp(count, rate):
    """Noise-like, and the same in every version of NumPy."""
    return np.cos(np.arange(count) ** 2 * rate % 7919)


def sums_of(case, folder, options):
    words, shape = case
    lengths = [int(length) for length in re.findall(r"\d+", shape)]
    signal = chirp(np.prod(lengths), 3).reshape(lengths)
    np.save("in.npy", signal + 1j * np.flip(signal) if shape.endswith("j") else signal)
    words = words.replace("TAPS", str(folder / "taps.txt")).replace("SECTIONS", str(folder / "sections.txt"))
    fftc(f"run {words} -i in.npy -o out.npy {options}")
    result = np.load("out.npy").ravel().view(float)
    return [result.size, np.linalg.norm(result), *(result @ chirp(result.size, rate) for rate in (5, 11))]


def sealed(lines):
    checksum = 0xCBF29CE484222325
    for byte in lines.encode():
        checksum = (checksum ^ byte) * 0x100000001B3 % 2**64
    return f"{lines}end {checksum:016x}\n"


def record(folder):
    results = []
    for isa in ("portable", "avx2"):
        for case in CASES:
            results.append([*case, isa, sums_of(case, folder, f"--effort measure --isa {isa}")])
    assert WISDOM.read_text().count("\nplan ") == len(results)
    (folder / "wisdom.txt").write_text(WISDOM.read_text())
    (folder / "values.json").write_text("[\n" + ",\n".join(map(json.dumps, results)) + "\n]\n")


class Stored(unittest.TestCase):
    def check_release(self, folder, isa):
        if "cannot run" in fftc(f"plan fft 2 --isa {isa} --no-wisdom", None):
            self.skipTest(f"this CPU cannot run {isa}")
        WISDOM.unlink(missing_ok=True)
        fftc("plan fft 2")
        cpu = re.search(r"^cpu .*", WISDOM.read_text(), re.MULTILINE)[0]
        entries = (folder / "wisdom.txt").read_text().rpartition("end ")[0]
        wisdom = sealed(re.sub(r"^cpu .*", cpu, entries, flags=re.MULTILINE))
        WISDOM.write_text(wisdom)
        plans = re.findall(r"^plan (.*)", wisdom, re.MULTILINE)
        for (*case, own_isa, expected), plan in zip(json.loads((folder / "values.json").read_text()), plans, strict=True):
            if own_isa != isa:
                continue
            by_text = (re.sub(r" --algorithm \S+", "", case[0]), case[1])
            for way, options in ((case, "--effort measure"), (by_text, f"--no-wisdom --plan '{plan}'")):
                with self.subTest(f"{case[0]} {options}"):
                    got = sums_of(way, folder, f"--isa {isa} {options}")
                    np.testing.assert_allclose(got, expected, rtol=0, atol=1e-14 * expected[1])
                    self.assertEqual(WISDOM.read_text(), wisdom, "the problem was searched again")

    def test_each_releases_plans_and_wisdom_give_its_values(self):
        releases = [path.parent for path in HERE.glob("*/wisdom.txt")]
        self.assertTrue(releases)
        for folder in releases:
            for isa in ("portable", "avx2"):
                with self.subTest(f"{folder.name} on {isa}"):
                    self.check_release(folder, isa)


if "--record" in sys.argv:
    record(Path(sys.argv[-1]))
else:
    unittest.main()
