cimport cython

from ..arithmetic cimport i64
from .node cimport Rule
from .prices cimport LivePrices

cdef i64 UNIT, MAX_WEIGHT, FEWEST_STEPS, MOST_STEPS


@cython.final
cdef class Separation(Rule):
    cdef LivePrices prices

    # By resource: the load of a mixture of configurations, kept from node to node; its distance from the live
    # loads; and the load of the configuration that is lightest under those weights.
    cdef i64[::1] _point, _weight, _corner
    cdef i64[::1] _slot_weight, _class_weight   # of each open slot, and the least of a class that can take more

    cdef bint separate_loads(self) noexcept nogil
    cdef i64 _lightest_configuration(self) noexcept nogil
    cdef bint _spend_room(self, i64 room) noexcept nogil
