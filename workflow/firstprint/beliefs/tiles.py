"""The two matrix products that are most of the extended filter's work, in vector instructions.

Their rows are too short for the compiler's own vectorizer and for BLAS. LLVM lowers the vectors to
whatever width the processor has. Arrays are C-ordered, and their long rows hold a multiple of
TILE numbers; nothing is checked.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

TILE, RANK = 8, 6
_VECTOR = ir.VectorType(ir.DoubleType(), TILE)


class _Emitter:
    """Emits operations on TILE neighbouring columns, starting at `left`."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        pairs = zip(signature.args, arguments, strict=True)
        self.arrays = [
            context.make_array(t)(context, builder, a)
            for t, a in pairs
            if isinstance(t, types.Array)
        ]
        self.builder, self.left = builder, arguments[-1]

    def width(self, array: Any) -> Any:
        return self.builder.extract_value(array.shape, 1)

    def _address(self, array: Any, row: Any, column: Any) -> Any:
        return self.builder.gep(
            array.data, [self.builder.add(self.builder.mul(row, self.width(array)), column)]
        )

    def _vector_address(self, array: Any, row: Any) -> Any:
        return self.builder.bitcast(self._address(array, row, self.left), _VECTOR.as_pointer())

    def load(self, array: Any, row: Any) -> Any:
        return self.builder.load(self._vector_address(array, row), align=8)

    def store(self, vector: Any, array: Any, row: Any) -> None:
        self.builder.store(vector, self._vector_address(array, row), align=8)

    def add_multiple(self, total: Any, vector: Any, array: Any, row: Any, column: Any) -> Any:
        """total + vector·array[row, column]"""
        builder, lane = self.builder, ir.IntType(32)
        first = builder.insert_element(
            _VECTOR(ir.Undefined), builder.load(self._address(array, row, column)), lane(0)
        )
        repeated = builder.shuffle_vector(first, first, ir.VectorType(lane, TILE)(None))
        fused = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{TILE}f64"
        )
        return builder.call(fused, [vector, repeated, total])


@intrinsic
def subtract_tile(_typing: Any, square: Any, factors: Any, row: Any, column: Any) -> Any:
    """square -= factorsᵀ·factors on the TILE by TILE block at (row, column). RANK factors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        emit = _Emitter(context, builder, signature, arguments)
        target, source = emit.arrays
        index = emit.width(target).type
        ranks = [index(k) for k in range(RANK)]
        negated = [builder.fneg(emit.load(source, k)) for k in ranks]
        for offset in range(TILE):
            line = builder.add(arguments[2], index(offset))
            total = emit.load(target, line)
            for k, factor in zip(ranks, negated, strict=True):
                total = emit.add_multiple(total, factor, source, k, line)
            emit.store(total, target, line)
        return context.get_dummy_value()

    return types.void(square, factors, types.intp, types.intp), generate


@intrinsic(prefer_literal=True)
def multiply(_typing: Any, product: Any, left: Any, right: Any, rows: Any) -> Any:
    """product[:rows] = left·right[:left.shape[1]], in place if need be. `rows` is a constant."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        emit = _Emitter(context, builder, signature, arguments)
        target, weights, source = emit.arrays
        index = emit.width(target).type
        lines = [index(k) for k in range(rows.literal_value)]
        totals = [cgutils.alloca_once(builder, _VECTOR) for _ in lines]
        with cgutils.for_range_slice(builder, index(0), emit.width(target), index(TILE)) as (
            emit.left,
            _,
        ):
            for total in totals:
                builder.store(_VECTOR(None), total)
            with cgutils.for_range(builder, emit.width(weights)) as loop:
                vector = emit.load(source, loop.index)
                for k, total in zip(lines, totals, strict=True):
                    builder.store(
                        emit.add_multiple(builder.load(total), vector, weights, k, loop.index),
                        total,
                    )
            for k, total in zip(lines, totals, strict=True):
                emit.store(builder.load(total), target, k)
        return context.get_dummy_value()

    is_constant = isinstance(rows, types.IntegerLiteral)
    return (types.void(product, left, right, rows), generate) if is_constant else None
