"""Feeds files from `fftc design` to channelizer and bank, and compares with SciPy.

Usage: against_scipy.py FFTC
"""

import numpy as np
from scipy import signal

import command
from command import assert_close, check_verbs, fftc

random = np.random.default_rng(3)


def run(words, array):
    return command.run(f"{words} --effort estimate", array)


def check(words, array, expected, limit=1e-14):
    result = run(words, array)
    assert_close(result, expected, limit, words)
    return result


def noise(*shape):
    return random.standard_normal(shape) + 1j * random.standard_normal(shape)


def check_channelizer():
    fftc("design lowpass --rate 12 --pass 0.4 --stop 0.6 --ripple-db 0.1 --atten-db 60 -o h.txt")
    h, x = np.loadtxt("h.txt"), noise(1000)

    def channels(wide, decimation):
        mixed = wide[:, None] * np.exp(-2j * np.pi * (np.outer(np.arange(len(wide)), range(12)) % 12) / 12)
        return signal.upfirdn(h, mixed, axis=0)[decimation - 1 :: decimation]

    y = check("channelizer 12 --taps h.txt", x, channels(x, 12))
    check("channelizer 12 --taps h.txt --decimation 9 --select -1,3", x, channels(x, 9)[:, [11, 3]])
    pair = np.stack([x.real, x.imag], axis=1)
    both = np.stack([channels(x.real, 12), channels(x.imag, 12)], axis=1)
    check("channelizer 12 --taps h.txt --real", pair, both[:, :, :7])
    raised = signal.upfirdn(12 * h, y, up=12, axis=0)
    turns = np.outer(np.arange(len(raised)) - len(h), range(12)) % 12
    check("channelizer 12 --taps h.txt --synthesis", y, (raised * np.exp(2j * np.pi * turns / 12)).sum(axis=1))
    bank = "channelizer 10 --decimation 5 --real"
    back = run(f"{bank} --synthesis --aligned", run(bank, pair))
    assert abs(back[: len(x)] - pair).max() < 5e-4
    assert "last axis" in fftc("run channelizer 8 --synthesis -i in.npy -o never.npy", 1)
    assert "number of channels" in fftc("plan channelizer", 2)


def check_bank():
    x = noise(1001).real
    for order in (1, 2, 4, 10):
        low = signal.daub(order)[::-1]
        high = -signal.qmf(low)
        first = [signal.upfirdn(h, x)[1::2] for h in (low, high)]
        check(f"bank --kind daubechies --order {order}", x, np.stack(first, axis=1), 1e-12)
    for bank in ("bank --kind cdf97 --levels 4", "bank --kind cdf53 --levels 3 --tree full"):
        stereo = noise(500, 2)
        back = run(f"{bank} --synthesis --aligned", run(bank, stereo))
        assert abs(back[:500] - stereo).max() < 1e-14, bank
    fftc("design remez --length 24 --rate 1 --bands 0,0.22,0.32,0.5 --gains 1,0 -o low.txt")
    low = np.loadtxt("low.txt")
    halves = [signal.upfirdn(h, x)[1::2] for h in (low, -low * (-1.0) ** np.arange(24))]
    check("bank --kind qmf --low low.txt", x, np.stack(halves, axis=1))
    assert "--kind" in fftc("plan bank", 2)


def check_other_verbs():
    for kernel in (
        "channelizer 12 --taps h.txt --decimation 8 --signals 2",
        "channelizer 12 --taps h.txt --synthesis --aligned --real --select 6,1",
        "bank --kind qmf --low low.txt --levels 2",
        "bank --kind cdf53 --levels 3 --synthesis --aligned --complex",
    ):
        check_verbs(kernel)


check_channelizer()
check_bank()
check_other_verbs()
