"""The transforms of scipy.fft, with its arguments and values."""

from ctypes import c_size_t

from numpy.typing import ArrayLike

from ._library import function
from ._planning import choose, positive
from ._transform import DCT, DST, FFT, RFFT, Array, Integers, Norm, transform

fast_length = function("fftc_next_fast_length", c_size_t, c_size_t)


def fft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The Fourier transform along one axis."""
    return transform(FFT, False, x, n, axis, norm, workers)


def ifft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `fft`."""
    return transform(FFT, True, x, n, axis, norm, workers)


def fft2(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = (-2, -1),
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The Fourier transform along two axes."""
    return transform(FFT, False, x, s, axes, norm, workers)


def ifft2(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = (-2, -1),
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `fft2`."""
    return transform(FFT, True, x, s, axes, norm, workers)


def fftn(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The Fourier transform along several axes, by default all."""
    return transform(FFT, False, x, s, axes, norm, workers)


def ifftn(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `fftn`."""
    return transform(FFT, True, x, s, axes, norm, workers)


def rfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The first N/2+1 bins of the Fourier transform of reals along one axis."""
    return transform(RFFT, False, x, n, axis, norm, workers)


def irfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `rfft`. Give the length if it is odd."""
    return transform(RFFT, True, x, n, axis, norm, workers)


def rfft2(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = (-2, -1),
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The first N/2+1 bins of the Fourier transform of reals along two axes."""
    return transform(RFFT, False, x, s, axes, norm, workers)


def irfft2(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = (-2, -1),
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `rfft2`. Give the length if it is odd."""
    return transform(RFFT, True, x, s, axes, norm, workers)


def rfftn(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The first N/2+1 bins of the Fourier transform of reals along several axes, by default all."""
    return transform(RFFT, False, x, s, axes, norm, workers)


def irfftn(
    x: ArrayLike,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `rfftn`. Give the length if it is odd."""
    return transform(RFFT, True, x, s, axes, norm, workers)


def dct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The cosine transform of type 1 to 4 along one axis."""
    return transform(choose("type", type, DCT), False, x, n, axis, norm, workers)


def idct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `dct` of this type."""
    return transform(choose("type", type, DCT), True, x, n, axis, norm, workers)


def dctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The cosine transform of type 1 to 4 along several axes, by default all."""
    return transform(choose("type", type, DCT), False, x, s, axes, norm, workers)


def idctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `dctn` of this type."""
    return transform(choose("type", type, DCT), True, x, s, axes, norm, workers)


def dst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The sine transform of type 1 to 4 along one axis."""
    return transform(choose("type", type, DST), False, x, n, axis, norm, workers)


def idst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `dst` of this type."""
    return transform(choose("type", type, DST), True, x, n, axis, norm, workers)


def dstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The sine transform of type 1 to 4 along several axes, by default all."""
    return transform(choose("type", type, DST), False, x, s, axes, norm, workers)


def idstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    *,
    workers: int | None = None,
) -> Array:
    """The inverse of `dstn` of this type."""
    return transform(choose("type", type, DST), True, x, s, axes, norm, workers)


def next_fast_len(target: int) -> int:
    """The least length from `target` up with no prime factor over 7."""
    return int(fast_length(positive("target", target)))
