cimport cython

from ...core.arithmetic cimport i64
from ..node cimport Rule
from .columns cimport Columns
from .simplex cimport Simplex

cdef double NUDGE
cdef i64 WORK_LIMIT


@cython.final
cdef class Program(Rule):
    cdef readonly Columns columns
    cdef readonly Simplex simplex
    cdef i64 anchor             # the action that is known to be the leader's cheapest, or -1
    cdef i64 ceiling            # the most that the leader's cost may be
    cdef double enough          # an objective that is beyond it
    cdef bint fraction          # whether she mixes: then her cost is any number below `ceiling` + 1
    cdef bint solved            # whether the point meets every row
    cdef i64[::1] _refund       # by resource: the least by which join exceeds stay
    cdef double[::1] _price     # by resource, for the class at hand

    cdef void solve(self, i64 cutoff, i64 pivots) noexcept nogil
    @cython.locals(j=i64, refund=i64)
    cdef void _read_ranges(self) noexcept nogil
    @cython.locals(added=bint)
    cdef bint _add_broken_rows(self) noexcept nogil
    cdef void _put_action(self, i64 b, i64 sign) noexcept nogil
    cdef double her_price(self, i64 b) noexcept nogil
    cdef bint _anchor_rows(self) noexcept nogil
    cdef (i64, double) _cheapest_slot(self, i64 t, double followers) noexcept nogil
    cdef (i64, double) best_move(self, i64 s) noexcept nogil
    cdef bint _stable_row(self, i64 s) noexcept nogil
    cdef bint _class_row(self, i64 t) noexcept nogil
