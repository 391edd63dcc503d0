"""Compares the spectral kernels of the command in argv[1] with scipy.signal, and the C that it
generates with what it runs."""

import ctypes
import os
import subprocess
import warnings

import numpy as np
from scipy import signal

from command import assert_close, fftc, run

random = np.random.default_rng(1)


def compare(result: np.ndarray, expected: np.ndarray, what: str, epsilons: float = 8) -> None:
    assert_close(result, expected, epsilons * np.finfo(result.dtype).eps, what)


def check(options: str, array: np.ndarray, expected: np.ndarray, epsilons: float = 8) -> None:
    compare(run(options, array), expected, options, epsilons)


def check_tones(x: np.ndarray) -> None:
    # SciPy's own phases are rounded to doubles, and reach thousands of radians.
    zoomed = signal.zoom_fft(x, [50, 70], m=200, fs=1000, axis=0)
    check("czt --points 200 --band 50,70 --rate 1000", x, zoomed, 2000)
    spiral = signal.czt(x[:40], 30, np.exp(-0.002 - 2j * np.pi * 0.01), 0.98 * np.exp(0.2j * np.pi), axis=0)
    check(f"czt 40 --points 30 --band 0.1,0.4 --radius 0.98 --growth {np.exp(0.002)!r}", x, spiral, 2000)
    check("bins --length 1500 --bins 3,1499,750", x, np.fft.fft(x, 1500, axis=0)[[3, 1499, 750]])
    for points in (300, 301, 2400):
        check(f"fourier-resample --points {points}", x, signal.resample(x, points))
    padded = np.concatenate([np.zeros((15, *x.shape[1:])), x])
    windows = np.lib.stride_tricks.sliding_window_view(padded, 16, axis=0)
    bins = np.fft.fft(windows * signal.get_window("hann", 16))[..., [2, 5]]
    check("sliding 16 --frequencies 2000,5000 --rate 16000 --window hann", x, bins)


def check_power(x: np.ndarray) -> None:
    check("welch", x, signal.welch(x, axis=0)[1])
    check(
        "welch --segment 256 --overlap 128 --length 1024 --window hann --rate 8000",
        x,
        signal.welch(x, 8000, "hann", 256, 128, 1024, axis=0)[1],
    )
    check(
        "welch --segment 75 --overlap 0 --window kaiser --beta 6 --scaling spectrum --detrend linear",
        x,
        signal.welch(x, 1, ("kaiser", 6), 75, 0, None, "linear", scaling="spectrum", axis=0)[1],
    )
    check("welch --segment 256 --type f32", x[:100], signal.welch(x[:100], axis=0)[1])
    check("periodogram --rate 5", x, signal.periodogram(x, 5, axis=0)[1])
    spectra = signal.spectrogram(x, window="hann", nperseg=64, noverlap=8, axis=0)[2]
    check("welch --averages 1 --segment 64 --overlap 8", x, spectra.T)


def check_stft(x: np.ndarray) -> None:
    sides = {"input_onesided": not np.iscomplexobj(x), "time_axis": 0, "freq_axis": -1}
    for options, settings in (
        ("", {}),
        ("--segment 101 --overlap 80 --length 128", {"nperseg": 101, "noverlap": 80, "nfft": 128}),
        ("--overlap 0 --window hamming --scaling density", {"noverlap": 0, "window": "hamming", "scaling": "psd"}),
    ):
        settings = {"nperseg": 256, **settings}
        z = signal.stft(x, axis=0, **settings)[2].T
        check(f"stft {options}", x, z)
        check(f"stft {options} --values magnitude --type f32", x, abs(z))
        changed = z * random.uniform(0, 1, z.shape)
        check(f"istft {options}", changed, signal.istft(changed, **settings, **sides)[1])
        compare(run(f"istft {options}", z)[: len(x)], x, options)


def check_refusals() -> None:
    assert "does not fill one segment" in run("stft --unpadded", np.ones(9), 1)
    assert "less than the segment" in run("welch --overlap 256", np.ones(999), 2)
    assert "less than the input" in run("welch --overlap 128", np.ones(100), 2)
    options = "--segment 20 --overlap 18 --unpadded"
    z = run(f"stft {options}", random.standard_normal(100))
    assert "sample 0 cannot be recovered" in run(f"istft {options}", z, 2)
    assert len(run(f"istft {options} --allow-gaps", z)) == 100
    assert "last axis has 11" in run("istft", z, 1)


def generated(options: str) -> tuple[ctypes.CDLL, str]:
    name = f"kernel{len(os.listdir())}"
    fftc(f"gen {options} --name {name} --effort estimate --no-wisdom")
    flags = "-std=c99 -pedantic -Wall -Wextra -Werror -shared -fPIC -march=native".split()
    subprocess.run(["cc", *flags, f"{name}.c", "-o", f"{name}.so"], check=True)
    return ctypes.CDLL(f"./{name}.so"), name


def address(array: np.ndarray) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def check_generated(options: str, x: np.ndarray, isa: str) -> None:
    expected = run(options, x)
    library, name = generated(f"{options} --isa {isa}")
    result, memory = np.zeros_like(expected), np.zeros(1 << 20, np.uint8)
    state = address(memory[-memory.ctypes.data % 64 :])
    if not hasattr(library, f"{name}_process"):
        library[name](address(x), address(result), state)
    else:
        size = ctypes.c_size_t
        library[f"{name}_init"](state)
        count = library[f"{name}_process"](state, address(x), size(len(x)), address(result), size(len(result)))
        count += library[f"{name}_flush"](state, address(result[count:]), size(len(result) - count))
        assert count == len(result), options
    compare(result, expected, options)


def check_all_generated(x: np.ndarray, isa: str) -> None:
    for options in (
        "czt 100 --points 9 --band 0.1,0.2 --growth 1.001",
        "bins 100 --frequencies 0.123",
        "sliding 9 --bins 1,2.5",
        "stft --segment 16 --values magnitude",
        "welch 100 --segment 12",
        "correlogram 20 --lags 4",
        "fourier-resample 12 --points 16",
    ):
        check_generated(options, x, isa)
    check_generated("istft --segment 16 --hop 4", run("stft --segment 16 --hop 4", x), isa)


def main() -> None:
    warnings.simplefilter("ignore")
    real = random.standard_normal(1000) + 3
    for x in (real, real[:-1] + 1j * real[:0:-1], random.standard_normal((700, 2))):
        check_tones(x)
        check_power(x)
        check_stft(x)
    long = random.standard_normal(700001)  # the command takes this in several chunks
    check("welch --segment 100 --overlap 30", long, signal.welch(long, nperseg=100, noverlap=30)[1], 40)
    check_refusals()
    for isa in ("portable", "native"):
        check_all_generated(real[:100] - 3, isa)


main()
