cimport cython

from ..arithmetic cimport i64
from .node cimport Rule
from .prices cimport LivePrices


@cython.final
cdef class Deviations(Rule):
    cdef readonly LivePrices prices

    # At [slot * resources + resource], for an open slot: how far the resource's stay can rise (if the slot
    # holds it) or its join fall (if not) before the slot's followers deviate.
    cdef i64[::1] slack

    cdef i64[::1] _holder          # by resource: the last slot at hand that held it
    cdef i64[::1] _total           # by slot: the greatest that a newcomer pays

    cdef bint close_unstable_actions(self) noexcept nogil
    cdef bint _may_be_stable(self, i64 s, i64 first, i64 last) noexcept nogil
    @cython.locals(found=bint)
    cdef bint _holds(self, i64 s, i64 i) noexcept nogil
    cdef bint _place_whole_class(self, i64 t) noexcept nogil
