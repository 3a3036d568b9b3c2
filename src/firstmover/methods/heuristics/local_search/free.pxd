cimport cython

from ...core.arithmetic cimport i64
from .walk cimport Walk



cdef class FreeWalk(Walk):
    cdef double[::1] _action_cost
    cdef double[::1] _stay_drift, _join_drift   # by resource: how its prices change along a whole slide
    cdef i64[::1] _holder                       # by resource: the last slot at hand that held it

    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    cdef void _shake(self) noexcept nogil
    cdef double _leader_cost(self) noexcept nogil
    cdef bint _slide(self, double cost) noexcept nogil
    cdef double _patience(self, i64 s) noexcept nogil
    @cython.locals(kept=bint)
    cdef (double, double) _price_and_drift(self, i64 other, i64 s) noexcept nogil
