"""Compiling a component's plain Python, apart from the kernel, which calls it by its address.

So the kernel is compiled once, whatever the plugins are, and a design compiles only what it has.
"""

from __future__ import annotations

import functools
import linecache
import math
import re
import threading
import types
from dataclasses import dataclass
from typing import Any

import numba
from llvmlite import ir
from numba import extending
from numba.core.ccallback import CFunc
from numba.core.typing.templates import AttributeTemplate

from surgecheck import Component, Unavailable
from surgecheck_plugins.transient.kernel import compiling
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.lanes import intrinsic

_NUMBER, _WHOLE = numba.types.float64, numba.types.int64
_POINTER = numba.types.CPointer(_NUMBER)
_TABLE = numba.types.Array(_NUMBER, 2, "C", readonly=True)
_SIGNATURE = _WHOLE(_WHOLE, _POINTER, _POINTER, _NUMBER, _NUMBER)
_HEADER = ("law_flow", "law_slope", "table_rows", "table_columns")
_LOCK = threading.Lock()


class _Self(numba.types.Type):  # type: ignore[misc]
    """A component in compiled code: the addresses of its values and of its table."""

    def __init__(self, kind: str, fields: tuple[str, ...]) -> None:
        self.fields = (*_HEADER, *fields)
        super().__init__(f"{kind}({', '.join(fields)})")


@extending.register_model(_Self)
class _Model(extending.models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Self) -> None:
        super().__init__(manager, kind, [("values", _POINTER), ("rows", _POINTER)])


@extending.infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Self

    def generic_resolve(self, kind: _Self, name: str) -> Any:
        return _TABLE if name == "table" else _NUMBER if name in kind.fields else None


def _field(builder: Any, kind: _Self, value: Any, name: str) -> Any:
    return builder.gep(builder.extract_value(value, 0), [ir.IntType(32)(kind.fields.index(name))])


def _get(context: Any, builder: Any, kind: _Self, value: Any, name: str) -> Any:
    if name != "table":
        return builder.load(_field(builder, kind, value, name))
    table, size = context.make_array(_TABLE)(context, builder), ir.IntType(64)(8)
    shape = [builder.fptosi(_get(context, builder, kind, value, n), size.type) for n in _HEADER[2:]]
    strides = [builder.mul(shape[1], size), size]
    data = builder.extract_value(value, 1)
    context.populate_array(
        table, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None
    )
    return table._getvalue()


def _set(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    number = context.cast(builder, values[1], signature.args[1], _NUMBER)
    builder.store(number, _field(builder, signature.args[0], values[0], name))


extending.lower_getattr_generic(_Self)(_get)
extending.lower_setattr_generic(_Self)(_set)


@intrinsic
def call(
    _: Any, code: Any, asked: Any, values: Any, own: Any, tables: Any, table: Any, a: Any, b: Any
) -> Any:
    """Ask a component, whose values and table start at `own` and `table`. Zero where it fails."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        starts = [
            builder.gep(
                context.make_array(signature.args[i])(context, builder, given[i]).data, [at]
            )
            for i, at in ((2, given[3]), (4, given[5]))
        ]
        arguments = [given[1], *starts, *given[6:]]
        kind = ir.FunctionType(ir.IntType(64), [each.type for each in arguments])
        return builder.call(builder.inttoptr(given[0], kind.as_pointer()), arguments)

    return _WHOLE(_WHOLE, _WHOLE, values, _WHOLE, tables, _WHOLE, _NUMBER, _NUMBER), emit


# Each component's copy of `_answer` finds its own functions here.
_own: Any = None


def _answer(asked: int, values: Any, table: Any, head: float, resistance: float) -> int:
    self = _own.self(values, table)
    if asked == at.ADVANCE:
        _own.advance(self)
    elif asked == at.BEGIN:
        _own.start(self)
    else:
        if asked == at.STEADY_LAW and _own.has_steady_law:
            flow, slope = _own.steady_law(self, head)
        else:
            flow, slope = _own.law_through(self, head, resistance)
        self.law_flow, self.law_slope = flow, slope
        # A law is to blame only while the head is sound.
        return int((math.isfinite(flow + slope) and slope >= 0) or not abs(head) < 1e12)
    return 1


@dataclass(frozen=True)
class Kind:
    """A class of component, with the names of its numbers."""

    cls: type[Component]
    fields: tuple[str, ...]

    def defines(self, method: str) -> bool:
        return getattr(self.cls, method) is not getattr(Component, method)

    @property
    def address(self) -> int:
        """That of its compiled code. Raises `Unavailable`, in the author's terms."""
        with _LOCK:
            return int(_compiled(self).address)


@functools.cache
def _compiled(kind: Kind) -> Any:
    cls, law = kind.cls, kind.cls.law
    own: Any = types.ModuleType(cls.__name__)
    own.start, own.advance = cls.start, cls.advance
    own.has_steady_law = kind.defines("steady_law")
    own.steady_law = cls.steady_law if own.has_steady_law else Component.law
    own.law_through = (
        cls.law_through if kind.defines("law_through") else lambda self, head, _: law(self, head)
    )
    functions = compiling.reached([own.start, own.advance, own.steady_law, own.law_through])
    compiling.make_callable(functions, boundscheck=True)
    own.self = _constructor(_Self(cls.__name__, kind.fields))
    answer = types.FunctionType(_answer.__code__, {**globals(), "_own": own})
    answer.__qualname__ = cls.__name__
    code = CFunc(answer, (_SIGNATURE.args, _SIGNATURE.return_type), {}, compiling.OPTIONS)
    try:
        texts = [
            (_text(each.__code__), each.__defaults__, read) for each, read in functions.items()
        ]
        compiling.keep_on_disk(
            code, answer, compiling.SOURCES + repr((kind.fields, texts)).encode()
        )
        code.compile()
    except (numba.core.errors.NumbaError, numba.core.errors.UnsupportedBytecodeError) as error:
        raise Unavailable(_mistake(kind, functions, str(error))) from error
    return code


def _text(code: types.CodeType) -> list[Any]:
    constants = [_text(c) if isinstance(c, types.CodeType) else c for c in code.co_consts]
    return [code.co_code, code.co_names, constants]


def _constructor(kind: _Self) -> Any:
    def emit(context: Any, builder: Any, _: Any, given: Any) -> Any:
        pair = context.get_value_type(kind)(None)
        return builder.insert_value(builder.insert_value(pair, given[0], 0), given[1], 1)

    return extending.intrinsic(lambda _, values, table: (kind(values, table), emit))


def _mistake(kind: Kind, functions: Any, message: str) -> str:
    """Numba's pages of types, as the author's line and what is wrong with it."""
    files = {each.__code__.co_filename for each in functions} - {__file__}
    places = re.findall(r"at (\S.*?) \((\d+)\)$", message, re.MULTILINE)
    file, line = next((place for place in places if place[0] in files), ("", "0"))
    cause = "Use numbers, `math` and plain functions of them, and let each law return two numbers."
    if named := re.search(r"(?:Unknown attribute '|setattr: \(.*\)\.)(\w+)", message):
        cause = f"It has no number {named[1]!r}. Declare that as a field, or check its spelling."
    place = f" at {file}, line {line}: `{linecache.getline(file, int(line)).strip()}`" * bool(file)
    return f"The component {kind.cls.__name__} cannot be compiled{place}. {cause}"
