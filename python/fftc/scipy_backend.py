"""A backend for scipy.fft: `scipy.fft.set_backend(fftc.scipy_backend)`.

What fftc does not compute, it declines, and SciPy does it instead.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from . import _fourier
from ._library import LimitError
from ._transform import PrecisionError

__ua_domain__ = "numpy.scipy.fft"


@cache
def _parameter_names(method: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(method).parameters)


def __ua_function__(  # noqa: N807
    method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Any:
    from scipy.fft import get_workers  # Only this module needs SciPy, and only once SciPy calls it.

    ours = getattr(_fourier, method.__name__, None)
    names = _parameter_names(method)
    if ours is None or len(args) > len(names):
        return NotImplemented
    given = dict(zip(names, args, strict=False)) | kwargs
    given.pop("overwrite_x", None)
    if given.pop("plan", None) is not None:
        return NotImplemented
    ortho = given.get("norm") == "ortho"
    if given.pop("orthogonalize", None) not in (None, ortho):
        return NotImplemented
    # SciPy 1.10's are not orthogonal, and a backend must not change a program's values.
    if ortho and "dst" in method.__name__ and given.get("type", 2) in (2, 3):
        return NotImplemented
    if given.get("workers") is None:
        given["workers"] = get_workers()
    try:
        return ours(**given)
    except (LimitError, PrecisionError):
        return NotImplemented
