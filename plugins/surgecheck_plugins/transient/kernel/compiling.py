"""Compiling with numba, and keeping the machine code on disk."""

from __future__ import annotations

import contextlib
import dis
import gc
import hashlib
import sys
import types
from collections.abc import Callable, Iterable
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from surgecheck_plugins.steady import newton

Function = TypeVar("Function", bound=Callable[..., Any])

# No kernel allocates, so none needs numba's reference counts, which cost more than a step does.
# Of the fast-math flags only fused multiply-add is on: a NaN must stay visible.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract"}}
_KERNEL = {"no_cfunc_wrapper": True, **OPTIONS}
_FILES = [*sorted(Path(__file__).parent.glob("*.py")), Path(newton.__file__)]
SOURCES = b"".join(path.read_bytes() for path in _FILES)


class _Part(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into a caller, which is optimised as a whole.

    Numba would also optimise each callee by itself, and make machine code of it that nothing runs.
    """

    codegen = types.SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _AsPart(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _: Any, *more: Any) -> None:
        super().__init__(typing, target, _Part(target.codegen(), "part"), *more)


_CALLEE = {"no_cpython_wrapper": True, "pipeline_class": _AsPart, **_KERNEL}


def _callee(function: Function, **options: Any) -> Any:
    kernel = numba.njit(**_CALLEE, **options)(function)
    template = kernel.get_call_template
    # Numba would compile it again for each constant that it is called with.
    kernel.get_call_template = lambda types, named: template(
        tuple(map(numba.types.unliteral, types)), named
    )
    return kernel


def compiled(function: Function) -> Function:
    """A function that only other kernels call."""
    return cast(Function, _callee(function))


def inlined(function: Function) -> Function:
    """A function that runs at every step, and so becomes part of its caller."""
    return cast(Function, _callee(function, forceinline=True))


def reached(functions: Iterable[Any]) -> dict[Any, list[Any]]:
    """Some plain functions and all that they call, each with the constants that it reads."""
    found: dict[Any, list[Any]] = {}
    waiting = list(functions)
    for function in waiting:
        if function in found:
            continue
        names, known = function.__code__.co_names, function.__globals__
        steps = dis.get_instructions(function)
        read = [known.get(step.argval) for step in steps if step.opname == "LOAD_GLOBAL"]
        read += [cell.cell_contents for cell in function.__closure__ or ()]
        for module in (each for each in read if isinstance(each, types.ModuleType)):
            if module.__name__.partition(".")[0] not in ("math", "numpy"):
                read += [vars(module)[name] for name in names if name in vars(module)]
        waiting += [each for each in read if isinstance(each, types.FunctionType)]
        found[function] = [each for each in read if isinstance(each, Real | tuple | np.ndarray)]
    return found


_CALLABLE: set[Any] = set()


def make_callable(functions: Iterable[Any], **options: Any) -> None:
    """Let compiled code call plain functions, which stay as they are for Python."""
    for function in {*functions} - _CALLABLE:
        _CALLABLE.add(function)
        numba.extending.register_jitable(forceinline=True, **_CALLEE, **options)(function)


make_callable(
    reached([newton.begin_weighing, newton.add_passage, newton.improve, newton.throat_flow])
)


class _Cache(FunctionCache):  # type: ignore[misc]
    """A cache that is damaged or cannot be written to only costs a compilation."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # A file that was cut short fails in any of pickle's ways.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, code)


def keep_on_disk(kernel: Any, function: Any, sources: bytes) -> None:
    """Cache a function's code beside the package, or else in the user's cache."""
    # Numba notices a change only in the function's own file, not in the files of its callees.
    function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:12]
    with contextlib.suppress(RuntimeError):  # No folder can be written to.
        kernel._cache = _Cache(function)


def entry(function: Function) -> Function:
    """A kernel that Python calls."""
    kernel = numba.njit(nogil=True, **_KERNEL)(function)
    keep_on_disk(kernel, function, SOURCES)
    return cast(Function, kernel)


class _Announcer(numba.core.event.Listener):  # type: ignore[misc]
    def __init__(self, kernel: object) -> None:
        self._kernel, self._collected = kernel, False

    def on_start(self, event: Any) -> None:
        if event.data["dispatcher"] is self._kernel:
            print("Compiling the solver; this happens once.", file=sys.stderr, flush=True)
            # Numba makes millions of objects, and sweeping them takes a tenth of its time.
            self._collected = gc.isenabled()
            gc.disable()

    def on_end(self, event: Any) -> None:
        if event.data["dispatcher"] is self._kernel and self._collected:
            gc.enable()


def announced(kernel: Function) -> Function:
    """Say on standard error when this kernel is compiled and not loaded from the cache."""
    numba.core.event.register("numba:compile", _Announcer(kernel))
    return kernel
