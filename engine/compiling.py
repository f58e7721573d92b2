"""How a loop is compiled. Importing this loads numba, which takes half a second."""

from collections.abc import Callable
from typing import Any

import numba


def compiled(**options: Any) -> Callable[..., Any]:
    def compile_function(function: Callable[..., Any]) -> Any:
        # Not parallel=True, which aborts the process when two visitors call at once.
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            return numba.njit(cache=True, **settings)(function)
        except RuntimeError:  # No folder is writable.
            return numba.njit(**settings)(function)

    return compile_function
