"""Let a kernel ask the processor for memory early, so that its waits for memory overlap."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

AHEAD = 16  # how many look-ups ahead to ask: about as many as a processor can wait for at once

_FOR_READING, _KEEP_NEAR, _DATA = 0, 3, 1


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Define `prefetch(array, index)` for kernels, which starts to load that item into the cache.

    The index counts through the flattened, contiguous array. The call changes nothing, and does no
    harm beyond the array's end.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        start = context.make_array(array)(context, builder, arguments[0]).data
        number = ir.IntType(32)
        address = builder.bitcast(builder.gep(start, [arguments[1]]), ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", fnty=kind)
        builder.call(function, [address, number(_FOR_READING), number(_KEEP_NEAR), number(_DATA)])

    return types.void(array, types.int64), generate


prefetch: Any = intrinsic(_prefetch)
