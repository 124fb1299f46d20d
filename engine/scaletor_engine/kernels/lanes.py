# mypy: ignore-errors
"""Vectors for the kernels, as LLVM's own, which it turns into whatever the processor has.

Lanes hold unsigned integers or truth values. Their arithmetic wraps round and never widens, and a number on
the right of an operator stands for that number in every lane. Nothing here checks an index.
"""

import operator

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


class Lanes(types.Type):
    def __init__(self, dtype, count):
        self.dtype, self.count = dtype, count
        self.vector = ir.VectorType(ir.IntType(1 if dtype == types.boolean else dtype.bitwidth), count)
        super().__init__(f"Lanes({dtype}, {count})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager, lanes):
        super().__init__(manager, lanes, lanes.vector)


def _shuffled(builder, vector, places):
    order = ir.Constant(ir.VectorType(ir.IntType(32), len(places)), list(places))
    return builder.shuffle_vector(vector, ir.Constant(vector.type, None), order)


def _define(operation, emit, *, compares=False):
    @type_callable(operation)
    def result(_typing):
        def of(left, right):
            if isinstance(left, Lanes) and (right == left or isinstance(right, types.Integer)):
                return Lanes(types.boolean, left.count) if compares else left
            return None

        return of

    @lower_builtin(operation, Lanes, Lanes)
    @lower_builtin(operation, Lanes, types.Integer)
    def lower(context, builder, signature, arguments):
        (lanes, other), (left, right) = signature.args, arguments
        if other != lanes:
            number = context.cast(builder, right, other, lanes.dtype)
            first = builder.insert_element(ir.Constant(lanes.vector, None), number, ir.IntType(32)(0))
            right = _shuffled(builder, first, [0] * lanes.count)
        return emit(builder, left, right)


_define(operator.add, ir.IRBuilder.add)
_define(operator.mul, ir.IRBuilder.mul)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.xor, ir.IRBuilder.xor)
_define(operator.rshift, ir.IRBuilder.lshr)
_define(operator.lt, lambda builder, left, right: builder.icmp_unsigned("<", left, right), compares=True)
_define(operator.gt, lambda builder, left, right: builder.icmp_unsigned(">", left, right), compares=True)


@intrinsic
def address(_typing, array):
    """A pointer to the start of a contiguous array, good while the kernel's caller keeps the array."""

    def lower(context, builder, _signature, arguments):
        return context.make_array(array)(context, builder, arguments[0]).data

    return (types.CPointer(array.dtype)(array), lower) if array.layout == "C" else None


@intrinsic(prefer_literal=True)
def on_stack(_typing, dtype, count):
    """A pointer to room for a constant count of numbers, which costs nothing and lasts until the return."""

    def lower(context, builder, _signature, _arguments):
        room = cgutils.alloca_once(builder, context.get_data_type(dtype.dtype), count.literal_value)
        room.align = 64
        return room

    return types.CPointer(dtype.dtype)(dtype, count), lower


@intrinsic(prefer_literal=True)
def load(_typing, pointer, at, count):
    lanes = Lanes(pointer.dtype, count.literal_value)

    def lower(_context, builder, _signature, arguments):
        start = builder.gep(arguments[0], [arguments[1]])
        return builder.load(builder.bitcast(start, lanes.vector.as_pointer()), align=1)

    return lanes(pointer, types.intp, count), lower


@intrinsic
def store(_typing, pointer, at, lanes):
    def lower(_context, builder, _signature, arguments):
        start = builder.gep(arguments[0], [arguments[1]])
        builder.store(arguments[2], builder.bitcast(start, lanes.vector.as_pointer()), align=1)

    return (types.none(pointer, types.intp, lanes), lower) if pointer.dtype == lanes.dtype else None


@intrinsic(prefer_literal=True)
def counting(_typing, count):
    """0, 1, 2 and so on, in 32 bits."""
    lanes = Lanes(types.uint32, count.literal_value)
    return lanes(count), lambda *_: ir.Constant(lanes.vector, list(range(lanes.count)))


@intrinsic
def cast(_typing, value, dtype):
    """A number, or each lane, in another width."""
    if not isinstance(value, Lanes):
        return dtype.dtype(value, dtype), lambda c, b, _s, arguments: c.cast(
            b, arguments[0], value, dtype.dtype
        )
    lanes = Lanes(dtype.dtype, value.count)
    resize = (
        ir.IRBuilder.zext if lanes.vector.element.width > value.vector.element.width else ir.IRBuilder.trunc
    )
    return lanes(value, dtype), lambda _c, builder, _s, arguments: resize(builder, arguments[0], lanes.vector)


@intrinsic(prefer_literal=True)
def swapped(_typing, lanes, bit):
    """Each lane changes places with the one whose number differs from its own in a constant bit."""
    places = [place ^ 1 << bit.literal_value for place in range(lanes.count)]
    return lanes(lanes, bit), lambda _c, builder, _s, arguments: _shuffled(builder, arguments[0], places)


@intrinsic
def one_of_each_pair(_typing, lanes, takes_second):
    def lower(_context, builder, _signature, arguments):
        first, second = (_shuffled(builder, arguments[0], range(start, lanes.count, 2)) for start in (0, 1))
        return builder.select(arguments[1], second, first)

    return Lanes(lanes.dtype, lanes.count // 2)(lanes, takes_second), lower


@intrinsic
def doubled(_typing, lanes):
    """Each lane twice in a row."""
    places = [place // 2 for place in range(2 * lanes.count)]
    signature = Lanes(lanes.dtype, len(places))(lanes)
    return signature, lambda _c, builder, _s, arguments: _shuffled(builder, arguments[0], places)


@intrinsic
def as_word(_typing, truths):
    """64 truth values, the first in the lowest bit."""
    return types.uint64(truths), lambda _c, builder, _s, arguments: builder.bitcast(
        arguments[0], ir.IntType(64)
    )


@intrinsic
def as_truths(_typing, word):
    lanes = Lanes(types.boolean, 64)
    return lanes(types.uint64), lambda _c, builder, _s, arguments: builder.bitcast(arguments[0], lanes.vector)


@intrinsic
def count_each(_typing, lanes):
    """How many bits each lane has."""

    def lower(_context, builder, _signature, arguments):
        name = f"llvm.ctpop.v{lanes.count}i{lanes.dtype.bitwidth}"
        kind = ir.FunctionType(lanes.vector, [lanes.vector])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return lanes(lanes), lower
