"""Numbers that hold one value for each of several chains, for use inside compiled kernels.

A filter is a recursion, so the compiler cannot vectorize it over time. Over chains it can: a kernel
written for one number runs a group of chains in the lanes of a vector register. No lane sees
another, so their number is a matter of speed alone.

A `table` is a view of an array whose last axis is the lanes. Indices are not checked, and a table
does not keep its array alive, so the array must be an argument of the outermost kernel.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, config
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    overload,
    register_model,
    type_callable,
)

from firstprint.arrays import Floats

# Eight numbers fill a register under AVX-512. Elsewhere they would crowd the registers and caches.
_FEATURES = codegen.get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
LANES = 8 if "+avx512f" in _FEATURES else 4
Lanes: TypeAlias = Any
Table: TypeAlias = Any
_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


def aligned_zeros(entries: int) -> Floats:
    """Room for a table, starting on a cache line. Otherwise each entry would lie across two."""
    raw = np.zeros(entries * LANES + 8)
    skip = -raw.ctypes.data % 64 // 8
    return raw[skip : skip + entries * LANES].reshape(entries, LANES)


def aligned(groups: Floats) -> Floats:
    """The same array, copied if it does not start on a cache line."""
    if not groups.ctypes.data % 64:
        return groups
    copy = aligned_zeros(groups.size // LANES).reshape(groups.shape)
    copy[:] = groups
    return copy


def grouped(rows: Floats, width: int | None = None) -> Floats:
    """From a row for each chain to groups with the chains last. Spare lanes repeat chains.

    Kernels check no index, so give the `width` that they will read.
    """
    if width is not None and (rows.ndim != 2 or rows.shape[1] != width):
        raise ValueError(f"Expected rows of {width} numbers, not an array of shape {rows.shape}.")
    if len(rows) % LANES:
        rows = rows[np.arange(len(rows) + -len(rows) % LANES) % len(rows)]
    return np.array(rows.reshape(-1, LANES, rows[0].size).swapaxes(1, 2), float, order="C")


def ungrouped(groups: Floats, count: int) -> Floats:
    """The inverse of `grouped`."""
    return groups.swapaxes(1, 2).reshape(-1, groups.shape[1])[:count]


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


class _TableType(types.Type):
    def __init__(self, columns: int) -> None:
        self.columns = columns
        super().__init__(f"Table({columns})")


@register_model(_LanesType)
@register_model(_TableType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        is_table = isinstance(kind, _TableType)
        super().__init__(manager, kind, _VECTOR.as_pointer() if is_table else _VECTOR)


def _spread(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """A plain number is repeated in every lane."""
    if isinstance(kind, _LanesType):
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


def _define_arithmetic(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def result_type(_context: Any) -> Any:
        return lambda left, right: next(
            (kind for kind in (left, right) if isinstance(kind, _LanesType)), None
        )

    @lower_builtin(function, _LanesType, _LanesType)
    @lower_builtin(function, _LanesType, types.Number)
    @lower_builtin(function, types.Number, _LanesType)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return getattr(builder, instruction)(*(_spread(context, builder, *p) for p in pairs))


def _define_unary(function: Callable[..., Any], name: str) -> None:
    @type_callable(function)
    def result_type(_context: Any) -> Any:
        return lambda value: value if isinstance(value, _LanesType) else None

    @lower_builtin(function, _LanesType)
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        if name == "neg":
            return builder.fneg(arguments[0])
        declared = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.{name}.v{LANES}f64"
        )
        return builder.call(declared, arguments)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_arithmetic(getattr(operator, _name), _instruction)
    _define_arithmetic(getattr(operator, f"i{_name}"), _instruction)
for _function in (operator.neg, np.sqrt, np.log, np.exp):
    _define_unary(_function, _function.__name__)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    view, index = signature.args[:2]
    if isinstance(index, types.Integer):
        return builder.gep(arguments[0], [context.cast(builder, arguments[1], index, types.intp)])
    row, column = (
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(cgutils.unpack_tuple(builder, arguments[1]), index, strict=True)
    )
    return builder.gep(
        arguments[0], [builder.add(builder.mul(row, row.type(view.columns)), column)]
    )


@type_callable(operator.getitem)
def _item_type(_context: Any) -> Any:
    return lambda view, index: _LanesType() if isinstance(view, _TableType) else None


@type_callable(operator.setitem)
def _assignment_type(_context: Any) -> Any:
    return lambda view, index, value: types.none if isinstance(view, _TableType) else None


@lower_builtin(operator.getitem, _TableType, types.Any)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, arguments), align=8)


@lower_builtin(operator.setitem, _TableType, types.Any, types.Any)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value = _spread(context, builder, arguments[2], signature.args[2])
    builder.store(value, _address(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


@intrinsic
def table(_typing: Any, array: Any) -> Any:
    """A C-ordered array as one long column of lanes."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        return builder.bitcast(data, _VECTOR.as_pointer())

    fits = array.layout == "C" and array.dtype == types.float64
    return (_TableType(1)(array), generate) if fits else None


@intrinsic(prefer_literal=True)
def part(_typing: Any, view: Any, start: Any, columns: Any) -> Any:
    """The entries of a table from `start` on, in rows of a constant number of columns."""

    if not isinstance(columns, types.IntegerLiteral):
        return None
    return _TableType(columns.literal_value)(view, types.intp, columns), _address


@intrinsic(prefer_literal=True)
def local(_typing: Any, rows: Any, columns: Any) -> Any:
    """A small table of zeros on the stack, of constant shape."""

    def generate(_context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
        block = ir.ArrayType(_VECTOR, rows.literal_value * columns.literal_value)
        start = builder.bitcast(cgutils.alloca_once(builder, block), block.element.as_pointer())
        cgutils.memset(builder, start, ir.IntType(64)(8 * LANES * block.count), 0)
        return start

    if not (isinstance(rows, types.IntegerLiteral) and isinstance(columns, types.IntegerLiteral)):
        return None
    return _TableType(columns.literal_value)(rows, columns), generate


@intrinsic
def prefetch(_typing: Any, view: Any, index: Any) -> Any:
    """Start to bring an entry into the cache. It does no harm if there is no such entry."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(
            _address(context, builder, signature, arguments), cgutils.voidptr_t
        )
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INDEX, _INDEX, _INDEX])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(hint, [address, _INDEX(0), _INDEX(2), _INDEX(1)])  # read, second level, data
        return context.get_dummy_value()

    return types.none(view, types.intp), generate


@intrinsic
def repeated(_typing: Any, number: Any) -> Any:
    """The number in every lane."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _spread(context, builder, arguments[0], number)

    return _LanesType()(number), generate


@intrinsic
def _lanes_above(_typing: Any, value: Any, floor: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        limit = _spread(context, builder, arguments[1], floor)
        missing = _VECTOR([math.nan] * LANES)
        return builder.select(builder.fcmp_ordered(">", arguments[0], limit), arguments[0], missing)

    return value(value, floor), generate


def above(value: Any, floor: Any) -> Any:
    """`value` where it exceeds `floor`, and NaN elsewhere. For lanes and plain numbers alike."""
    return value if value.real > floor.real else math.nan


@overload(above)
def _compiled_above(value: Any, floor: Any) -> Any:
    def in_lanes(value: Any, floor: Any) -> Any:
        return _lanes_above(value, floor)

    return in_lanes if isinstance(value, _LanesType) else above
