cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index
from .narrowing cimport Narrowing


@cython.final
cdef class Margins:
    cdef Narrowing rules
    cdef Index index

    cdef readonly i64 margins, bindings    # how many of each were listed
    cdef readonly i64[::1] source, target, margin
    cdef readonly i64[::1] binding_source, binding_target   # somebody surely plays the first, and may move
    cdef readonly i64[::1] usable          # by slot, as a target
    cdef readonly i64[::1] most_paid       # by open slot
    cdef readonly i64[::1] full_join       # by weight and then by resource, as the premiums are

    cdef i64[::1] _premium
    cdef i64 _steepest
    cdef i64 _joins, _weight               # of the target's class: where its joins start, and its weight
    cdef i64 _offer, _full, _fillable      # of the target: its least price, and two counts of its resources

    @cython.locals(greatest=i64, before=i64)
    cpdef void compare(self, i64[::1] premium, i64 steepest)
    cdef inline bint _may_fill(self, i64 i) noexcept nogil
    cdef inline bint _is_full(self, i64 i) noexcept nogil
    cdef inline i64 _most_stay(self, i64 k) noexcept nogil
    cdef void _aim_at(self, i64 b) noexcept nogil
    @cython.locals(regret=i64, full=i64, fillable=i64, refund=i64, margin=i64)
    cdef inline i64 _compare(self, i64 a, i64 b) noexcept nogil
    @cython.locals(paid=double, gain=double)
    cpdef void best_moves(self, double[::1] stay, double[:, ::1] join, double[::1] regret, i64[::1] target)
