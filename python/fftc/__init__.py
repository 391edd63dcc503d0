"""FFTs compiled for each shape and layout of NumPy array, by libfftc."""

from . import scipy_backend
from ._fourier import (
    dct,
    dctn,
    dst,
    dstn,
    fft,
    fft2,
    fftn,
    idct,
    idctn,
    idst,
    idstn,
    ifft,
    ifft2,
    ifftn,
    irfft,
    irfft2,
    irfftn,
    next_fast_len,
    rfft,
    rfft2,
    rfftn,
)
from ._library import LimitError, version
from ._planning import effort
from ._resample import Resampler, resample

__all__ = [
    "LimitError", "Resampler", "dct", "dctn", "dst", "dstn", "effort", "fft", "fft2", "fftn",
    "idct", "idctn", "idst", "idstn", "ifft", "ifft2", "ifftn", "irfft", "irfft2", "irfftn",
    "library_version", "next_fast_len", "resample", "rfft", "rfft2", "rfftn", "scipy_backend",
]  # fmt: skip

library_version: str = version().decode()
