"""Runs the command in argv[1] on arrays that NumPy saved, and compares with scipy.fft."""

import numpy as np
from scipy import fft

from command import assert_close, run

random = np.random.default_rng(1)


def check(array: np.ndarray, options: str, expected: np.ndarray) -> None:
    result = run(options, array)
    assert result.real.dtype == (np.float32 if "f32" in options else np.float64), options
    assert_close(result, expected, 2 * np.finfo(result.dtype).eps, (options, array.dtype))


for code in "?bBhHiIqQefdgFDG":
    for byte_order, arrange in (("<", np.asfortranarray), (">", np.ascontiguousarray)):
        values = random.uniform(0 if code.isupper() else -100, 100, (3, 4, 5))
        if code in "FDG":
            values = values + 1j * values[::-1]
        stored = arrange(values.astype(byte_order + code))
        check(stored, "fft", fft.fftn(stored.astype(np.clongdouble)))

real = random.standard_normal((4, 6, 5))
wide = real.astype(np.longdouble)
check(real, "fft --axes 1 --inverse --type f32", fft.ifft(wide, axis=1))
check(real, "fft 8 --norm forward", fft.fft(wide, 8, norm="forward"))
check(real, "rfft --axes 2,0", fft.rfftn(wide, axes=(2, 0)))
check(fft.rfftn(real), "rfft 4x6x5 --inverse", wide)
check(fft.rfft(real, axis=1), "rfft --axes 1 --inverse", wide)
for kind in range(1, 5):
    check(real, f"dct{kind} --norm ortho", fft.dctn(wide, kind, norm="ortho"))
    check(real, f"dst{kind} --inverse --axes 0", fft.idst(wide, kind, axis=0))
    for norm in ("backward", "ortho", "forward"):
        if norm != "ortho" or kind in (1, 4):  # some SciPy releases weigh the wrong end of the rest
            check(real, f"dst{kind} --norm {norm} --axes 1", fft.dst(wide, kind, 6, 1, norm))
        check(real, f"dct{kind} --norm {norm} --axes 2 --inverse", fft.idct(wide, kind, norm=norm))
