cimport cython

from ...core.arithmetic cimport i64
from .domains cimport Domains


cdef i64 ROUNDS


@cython.final
cdef class Narrowing(Domains):
    cdef i64[::1] extra        # by slot, rounded down by less than `doubt` or not at all
    cdef i64[::1] capacity     # by resource, or -1
    cdef i64 doubt
    cdef i64[::1] _own_floor                    # by resource, for one class
    cdef i64[::1] _limit, _need, mark, _slack   # for one slot
    cdef i64 stamp
    cdef i64 joins                              # where those of the class at hand start

    @cython.locals(is_open=bint)
    cpdef bint narrow(self, i64[:, ::1] place, i64[:, ::1] prices, i64[:, ::1] count, unsigned char[::1] alive) except -1
    @cython.locals(_=i64)
    cdef bint propagate(self) noexcept nogil
    @cython.locals(c=i64, k=i64, at=i64, sign=i64, alone=i64, beside=i64, most=i64)
    cpdef void price(self, i64[:, ::1] place, i64[:, ::1] limits, i64[:, ::1] presence, i64[:, ::1] prices)
    cdef bint _on_class(self, i64 t) noexcept nogil
    @cython.locals(least=i64, second=i64, cheapest=i64, offer=i64, paid=i64, slack=i64, a=i64, b=i64)
    @cython.locals(least_paid=i64, surest=i64, sure=i64, next_sure=i64)
    cdef bint _on_disjoint(self, i64 first, i64 last) noexcept nogil
    @cython.locals(paid=i64)
    cdef inline i64 _least_paid(self, i64 a) noexcept nogil
    @cython.locals(room=i64)
    cdef bint _bear_limits(self, i64 a) noexcept nogil
    cdef inline void _raise_floor(self, i64 i, i64 floor) noexcept nogil
    cdef void hold(self, i64 a) noexcept nogil
    @cython.locals(paid=i64, slack=i64, shared=i64, b=i64)
    cdef bint _on_slot(self, i64 a, i64 first, i64 last) noexcept nogil
    @cython.locals(c=i64)
    cdef i64 _heaviest_within(self, i64 i) noexcept nogil
    cdef void _note_floors(self, i64 a, i64 first, i64 last, bint selfish) noexcept nogil
    @cython.locals(unplaced=i64, surplus=i64)
    cdef bint _place_class(self, i64 t, i64 first, i64 last) noexcept nogil
    @cython.locals(fewest=i64, most=i64, low=i64, high=i64, cap=i64, sure_cap=i64, spare=i64, lacking=i64)
    cdef bint _on_load(self, i64 i) noexcept nogil
    @cython.locals(misfit=bint, dropped=bint)
    cdef bint _drop_cells(self, i64 i, i64 fewest, i64 most, i64 cap) noexcept nogil
