cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index


cdef i64 ROUNDS


@cython.final
cdef class Narrowing:
    cdef Index index
    cdef i64[::1] extra        # by slot, rounded down by less than `doubt` or not at all
    cdef i64[::1] capacity     # by resource, or -1
    cdef i64 doubt
    cdef readonly i64 largest, unbounded   # no finite price reaches the first, and no sum of them the second
    cdef public i64 work

    # By resource, over its live cells. A stay is over those with a follower. Joins, and the floors on them,
    # list the resources for each weight in turn.
    cdef readonly i64[::1] least_stay, most_stay, least_join, most_join, lightest, heaviest
    cdef i64[::1] member_cap               # by resource of an open slot: its greatest stay if the slot is used

    cdef i64[:, ::1] _place, count
    cdef i64[:, ::1] _prices               # by cell: the least and greatest stay, and the same for each join
    cdef unsigned char[::1] _alive
    cdef i64[::1] _start                   # where each resource's cells start
    cdef i64[::1] _cap, _sure_cap, _floor, _fewest, _most   # by resource: the limits found in this round
    cdef i64[::1] _low_on, _high_on, _own_floor             # by resource, for one class
    cdef i64[::1] _limit, _need, mark, _slack              # for one slot
    cdef i64 stamp
    cdef i64 joins                         # where those of the class at hand start
    cdef bint _changed

    @cython.locals(holds=bint, _=i64, c=i64)
    cpdef bint narrow(self, i64[:, ::1] place, i64[:, ::1] prices, i64[:, ::1] count, unsigned char[::1] alive) except -1
    @cython.locals(c=i64, k=i64, at=i64, sign=i64, alone=i64, beside=i64, most=i64)
    cpdef void price(self, i64[:, ::1] place, i64[:, ::1] limits, i64[:, ::1] presence, i64[:, ::1] prices)
    @cython.locals(least=i64, most=i64, at=i64)
    cdef bint _measure(self) noexcept nogil
    cdef bint _on_classes(self) noexcept nogil
    cdef void hold(self, i64 a) noexcept nogil
    @cython.locals(paid=i64, slack=i64, shared=i64, b=i64, room=i64)
    cdef bint _on_slot(self, i64 a, i64 first, i64 last) noexcept nogil
    @cython.locals(found=bint)
    cdef inline bint _holds(self, i64 b, i64 i) noexcept nogil
    @cython.locals(c=i64)
    cdef i64 _heaviest_within(self, i64 i) noexcept nogil
    cdef void _note_limits(self, i64 a, i64 first, i64 last, bint selfish) noexcept nogil
    cdef bint _keep_counts(self, i64 a, i64 low, i64 high) noexcept nogil
    @cython.locals(unplaced=i64, surplus=i64)
    cdef bint _place_class(self, i64 t, i64 first, i64 last) noexcept nogil
    @cython.locals(spare=i64, lacking=i64, misfit=bint, dear=bint)
    cdef bint _on_loads(self) noexcept nogil
