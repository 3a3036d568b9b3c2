cimport cython

from ...core.arithmetic cimport i64
from .leader cimport LeaderCost
from ..node cimport Rule


@cython.final
cdef class LivePrices(Rule):
    cdef LeaderCost leader

    # An array of joins lists the options, or the resources, for each weight in turn.
    cdef i64[::1] stay, join, top              # by live option: least stay, greatest join and greatest presence
    cdef i64[::1] least_stay, greatest_join    # by resource, over its live options
    cdef i64[::1] lightest, heaviest           # by resource: the ends of its live loads
    cdef i64[::1] stay_cap, join_floor         # by resource: the limits that other rules find in this round

    cdef i64 widest   # the most that any stay can rise, or any join fall

    cdef bint measure(self) noexcept nogil
    cdef void _measure_joins(self, i64 i, i64 join) noexcept nogil
    cdef bint apply_limits(self, i64 i) noexcept nogil
