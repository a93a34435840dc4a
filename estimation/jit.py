"""One way to compile a kernel.

A cached kernel is not recompiled when a helper in another file changes, so keep its helpers in its file.
Kernels release the GIL and never use `parallel=True`, which aborts the process when two threads call it
on numba's workqueue layer. Spread work over a thread pool instead.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(function, nogil=True, error_model="numpy", cache=True))
    except RuntimeError:  # no folder to cache in
        return cast(Function, numba.njit(function, nogil=True, error_model="numpy"))
