"""Numba, set up once: kernels release the interpreter lock and are cached on disk where possible."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_INNER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_KERNELS: list[Any] = []


def compilations() -> int:
    """How many kernels this process has begun to compile because no cache held them."""
    return sum(sum(compiled.stats.cache_misses.values()) for compiled in list(_KERNELS))


def kernel(function: Function) -> Function:
    """Compile `function` on first use. Without a writable cache folder, each process compiles anew."""
    return cast(Function, _cached(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so can skip reference counting on its many arrays."""
    return cast(Function, _cached(function, _nrt=False, no_cfunc_wrapper=True))


def subroutine(function: Function) -> Function:
    """A function that only lean kernels call. It is compiled into them, and cached with them."""
    return cast(Function, _jit(function, **_INNER, forceinline=True))


def outline(function: Function) -> Function:
    """A subroutine that mostly calls others. Pasting it into its caller saves compiling them once more."""
    return cast(Function, _jit(function, **_INNER, inline="always"))


def _jit(function: Callable[..., Any], **options: Any) -> Any:
    import numba

    return numba.njit(error_model="numpy", **options)(function)


def _cached(function: Callable[..., Any], **options: Any) -> Any:
    compiled = _jit(function, nogil=True, **options)
    _KERNELS.append(compiled)
    # Numba ties a cache to the kernel's own file, so an edit to a subroutine next door would go unseen.
    with suppress(RuntimeError, OSError):
        compiled.enable_caching()
        compiled._cache._cache_file._source_stamp = _folder_stamp(Path(function.__code__.co_filename).parent)
    return compiled


@cache
def _folder_stamp(folder: Path) -> bytes:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))).digest()
