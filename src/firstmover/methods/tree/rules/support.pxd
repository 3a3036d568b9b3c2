cimport cython

from ...core.arithmetic cimport i64
from .deviations cimport Deviations
from ..node cimport Rule
from .prices cimport LivePrices


@cython.final
cdef class Support(Rule):
    cdef LivePrices prices
    cdef Deviations deviations

    # For each of the `_rivals`, the classes that can use the resource at hand: how many followers it has, and how
    # many can and must be there; the greatest stay that one of them bears there, and the least join that keeps one
    # of them away; and where its slots begin among the resource's users.
    cdef i64 _rivals
    cdef i64[::1] _size, _can, _must, _tolerated, _required, _first_user
    cdef i64[::1] _joins   # where each rival's joins start
    cdef i64[::1] _picky   # the rivals whom some live load would drive away, or draw in

    # At [rival * resources + j]: how far j's join can fall before all of the rival's followers would leave for it.
    cdef i64[::1] _loyalty

    cdef bint support_loads(self) noexcept nogil
    @cython.locals(c=i64)
    cdef (i64, i64) _survey(self, i64 i) noexcept nogil
    @cython.locals(able=i64, bound=i64, picky=i64)
    cdef bint _filter_loads(self, i64 i, i64 can, i64 must) noexcept nogil
    cdef void _keep_occupants(self, i64 i, i64 spare) noexcept nogil
    cdef void _measure_loyalty(self, i64 c) noexcept nogil
    @cython.locals(total=i64)
    cdef i64 _tempted(self, i64 j, i64 fall) noexcept nogil
    cdef i64 _greatest_fall(self, i64 j, i64 spare) noexcept nogil
    cdef bint _fit_counts(self, i64 i, i64 can, i64 must) noexcept nogil
    cdef bint _sum_loads(self) noexcept nogil
