cimport cython

from ...core.arithmetic cimport i64
from ..node cimport Rule
from .prices cimport LivePrices


@cython.final
cdef class Deviations(Rule):
    cdef readonly LivePrices prices

    # At [slot * resources + resource], for an open slot: how far the join of a resource that it lacks can fall
    # before the slot's followers deviate.
    cdef i64[::1] slack

    # At [class * resources + resource]: the greatest slack of an open slot that holds the resource, in how far its
    # stay can rise, and of one that lacks it. Each is -1 if there is no such slot.
    cdef i64[::1] inside, outside
    cdef i64[::1] placed, places   # by class: the sums of its counts' lower and upper ends

    cdef i64[::1] _first_holder, _last_holder   # at the same places: the class's piece of the resource's users
    cdef i64[::1] _total, _against              # by slot: the most that a newcomer pays, and the slack against it

    cdef i64 _joins                             # where the joins of the class at hand start

    cdef bint close_unstable_actions(self) noexcept nogil
    cdef bint _may_be_stable(self, i64 s, i64 first, i64 last) noexcept nogil
    cdef void _note_slacks(self, i64 s, i64 first, i64 last, i64 nearest) noexcept nogil
    cdef void _gather(self, i64 s, i64 t) noexcept nogil
    cdef bint _place_whole_class(self, i64 t) noexcept nogil
