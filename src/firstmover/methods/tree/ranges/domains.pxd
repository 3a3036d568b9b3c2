cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index


cdef class Domains:
    cdef Index index
    cdef readonly i64 largest, unbounded   # no finite price reaches the first, and no sum of them the second
    cdef public i64 work

    cdef i64[:, ::1] place                 # by cell: its resource, first load and last load
    cdef i64[:, ::1] prices                # by cell: the least and greatest stay, and the same for each join
    cdef unsigned char[::1] alive          # by cell
    cdef i64[::1] start                    # where each resource's cells start

    # All these are views of `_words`.
    cdef readonly i64[::1] low, high       # by slot: the range of its count
    cdef i64[::1] member_cap               # by resource of an open slot: its greatest stay if the slot is used
    cdef i64[::1] unplaced, surplus        # by class: its size is at most so far above Σ low, and below Σ high
    # By resource, over its live cells. A stay is over those with a follower. Joins, and the floors on them,
    # list the resources for each weight in turn.
    cdef readonly i64[::1] least_stay, most_stay, lightest, heaviest, least_join, most_join, join_floor

    cdef i64[::1] _words, _saved
    cdef unsigned char[::1] _saved_alive
    cdef i64 depths, _cell_room
    cdef i64[::1] _queue, _queued          # a ring of `waiting` rules from `_head`, and a flag for each rule
    cdef i64 _head, waiting

    @cython.locals(holds=bint, c=i64, rule=i64, i=i64)
    cdef bint enter(self, i64[:, ::1] place, i64[:, ::1] prices, i64[:, ::1] count, unsigned char[::1] alive) except -1
    cdef void make_room(self)
    cdef void save(self, i64 depth) noexcept nogil
    cdef void restore(self, i64 depth) noexcept nogil
    cdef void wake(self, i64 rule) noexcept nogil
    cdef i64 next_rule(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    @cython.locals(least=i64, most=i64, lightest=i64, heaviest=i64, at=i64, changed=bint)
    cdef bint measure(self, i64 i) noexcept nogil
    cdef bint keep_counts(self, i64 a, i64 low, i64 high) noexcept nogil
    cdef void wake_resources(self, i64 first, i64 last) noexcept nogil
