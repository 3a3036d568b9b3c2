cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index
from .narrowing cimport Narrowing


@cython.final
cdef class Suppositions:
    cdef Narrowing rules
    cdef Index index
    cdef readonly i64 turn                 # how many resources have had theirs, over all boxes
    cdef public i64 cases                  # the most cases for one supposition
    cdef public bint cut_short             # whether one had too few
    cdef i64 _limit, _cases_left
    cdef i64[::1] _lightest, _heaviest     # by resource, before the supposition
    cdef i64[::1] _side                    # by resource: its sign in Hall's condition, or 0
    cdef i64[::1] _met                     # by class: `_stamp`, once it is counted there
    cdef i64 _stamp

    @cython.locals(holds=bint)
    cpdef bint advance(self, i64 budget, i64 last_turn) except -1
    cdef void _keep(self) noexcept nogil
    @cython.locals(step=i64, live=i64, cut=i64, refuted=bint)
    cdef bint _shave_end(self, i64 i, bint top) noexcept nogil
    cdef void _keep_cells(self, i64 i, i64 cut, bint above) noexcept nogil
    @cython.locals(a=i64)
    cdef bint _refutes(self, i64 depth) noexcept nogil
    @cython.locals(needed=i64, load=i64)
    cdef bint _can_bring(self, i64 sign) noexcept nogil
    @cython.locals(sure=i64, most=i64, unplaced=i64, held=i64)
    cdef i64 _brought(self, i64 t) noexcept nogil
    @cython.locals(chosen=i64, fewest=double, lacking=i64, spare=i64, slots=i64, widest=i64, to_spare=double)
    cdef i64 _needed_slot(self) noexcept nogil
