"""Eight numbers as one, for the loops over the nodes.

A network has some tens or hundreds of nodes. On so few, a loop that the compiler vectorises spends
most of its time on checks for overlap and on its remainder. These are LLVM's own vectors, which
it fits to any processor. They take the arithmetic operators, `abs`, `<`, `>`, `&` and `|`, mixed
with plain numbers. No index is checked, so a row's length is always a multiple of `LANES`.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

from surgecheck_plugins.transient.kernel.layout import LANES


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        super().__init__(f"Lanes({element})")
        self.vector = ir.VectorType(element, LANES)


@extending.register_model(_Lanes)
class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, kind.vector)


_NUMBERS, _TRUTHS = _Lanes(ir.DoubleType()), _Lanes(ir.IntType(1))


def _spread(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, _Lanes):
        return value
    number, indices = context.cast(builder, value, kind, types.float64), ir.IntType(32)
    first = builder.insert_element(_NUMBERS.vector(None), number, indices(0))
    return builder.shuffle_vector(first, first, ir.VectorType(indices, LANES)(None))


def _operation(function: Any, result: _Lanes, count: int, emit: Callable[..., Any]) -> None:
    def unary(one: Any) -> _Lanes | None:
        return result if isinstance(one, _Lanes) else None

    def binary(one: Any, other: Any) -> _Lanes | None:
        return unary(one) or unary(other)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(_spread(context, builder, *pair) for pair in pairs))

    extending.type_callable(function)(lambda _: binary if count == 2 else unary)
    for kinds in [
        (_Lanes,) * count,
        *[(_Lanes, types.Number), (types.Number, _Lanes)] * (count - 1),
    ]:
        extending.lower_builtin(function, *kinds)(lower)


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(value.type, [value.type])
        return builder.call(
            builder.module.declare_intrinsic(f"{name}.v{LANES}f64", (), kind), [value]
        )

    return emit


_operation(operator.add, _NUMBERS, 2, ir.IRBuilder.fadd)
_operation(operator.sub, _NUMBERS, 2, ir.IRBuilder.fsub)
_operation(operator.mul, _NUMBERS, 2, ir.IRBuilder.fmul)
_operation(operator.truediv, _NUMBERS, 2, ir.IRBuilder.fdiv)
_operation(operator.lt, _TRUTHS, 2, lambda builder, a, b: builder.fcmp_ordered("<", a, b))
_operation(operator.gt, _TRUTHS, 2, lambda builder, a, b: builder.fcmp_ordered(">", a, b))
_operation(operator.and_, _TRUTHS, 2, ir.IRBuilder.and_)
_operation(operator.or_, _TRUTHS, 2, ir.IRBuilder.or_)
_operation(abs, _NUMBERS, 1, _llvm("llvm.fabs"))
_operation(math.sqrt, _NUMBERS, 1, _llvm("llvm.sqrt"))


def intrinsic(typed: Callable[..., Any]) -> Callable[..., Any]:
    made: Callable[..., Any] = extending.intrinsic(typed)
    return made


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    row = context.make_array(signature.args[0])(context, builder, values[0])
    return builder.bitcast(builder.gep(row.data, [values[1]]), _NUMBERS.vector.as_pointer())


@intrinsic
def load(_: Any, row: Any, first: Any) -> Any:
    """The numbers of a row from an index on."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return _NUMBERS(row, types.intp), emit


@intrinsic
def store(_: Any, row: Any, first: Any, numbers: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return types.none(row, types.intp, _NUMBERS), emit


@intrinsic
def where(_: Any, truths: Any, one: Any, other: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return builder.select(*(_spread(context, builder, *pair) for pair in pairs))

    return _NUMBERS(truths, one, other), emit


@intrinsic
def some(_: Any, truths: Any) -> Any:
    """Whether it is true in any lane."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(truths), emit
