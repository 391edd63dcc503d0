"""Ordinary uses of pyFFTW, against SciPy in long double. The argument is the drop-in's folder."""
import sys
from pathlib import Path

import numpy
import pyfftw
import scipy.fft
from pyfftw.interfaces import scipy_fft

# Long double still comes from the system's FFTW.
mapped = {Path(line.split()[-1]) for line in Path("/proc/self/maps").read_text().splitlines()
          if "/libfftw3" in line and "/libfftw3l" not in line}
assert {path.parent for path in mapped} == {Path(sys.argv[1]).resolve()}, mapped

random = numpy.random.default_rng(1)


def check(name, data, **arguments):
    wide = data.astype(numpy.result_type(data, numpy.longdouble))
    expected = getattr(scipy.fft, name)(wide, **arguments)
    got = getattr(scipy_fft, name)(data, workers=2, **arguments)
    error = numpy.linalg.norm((got - expected).ravel()) / numpy.linalg.norm(expected.ravel())
    assert error < 4 * numpy.finfo(data.dtype).eps, (name, data.dtype, arguments, error)


for dtype in (numpy.float64, numpy.float32):
    reals: numpy.ndarray = random.standard_normal((12, 35, 64)).astype(dtype)
    numbers = reals + 1j * reals[::-1, ::-1]
    check("fft", numbers.ravel()[:1009])
    check("ifft", numbers, axis=1)
    check("fftn", numbers)
    check("fft2", numbers[::2, :, ::3], axes=(0, 2))
    check("rfft", reals, axis=1)
    check("rfftn", reals)
    check("irfftn", scipy.fft.rfftn(reals))
    for kind in (1, 2, 3, 4):
        check("dct", reals[0], type=kind)
        check("dst", reals[0], type=kind, axis=0)

data = pyfftw.empty_aligned(360, dtype="complex128")
pyfftw.FFTW(data, data, flags=("FFTW_MEASURE",))
wisdom = pyfftw.export_wisdom()
assert wisdom[0].startswith(b"(fftc") and wisdom[1].startswith(b"(fftc"), wisdom
pyfftw.forget_wisdom()
assert pyfftw.import_wisdom(wisdom)[:2] == (True, True)
pyfftw.FFTW(data, data, flags=("FFTW_MEASURE", "FFTW_WISDOM_ONLY"))
