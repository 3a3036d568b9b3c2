cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index
from .narrowing cimport Narrowing
from .places cimport Places


@cython.final
cdef class LevelCounting:
    cdef Index index
    cdef i64[::1] extra, most, start
    cdef i64 doubt, unbounded
    cdef public double scale           # a difference of levels that matters

    # By cell: its resource and loads, its prices as in `Narrowing`, and the least stay of it and the cells
    # above. By weight and cell: the most that the join exceeds the stay.
    cdef i64[:, ::1] place, prices, rise
    cdef i64[::1] least_above
    cdef i64[::1] reach                # its greatest load that the weights of its possible users add up to, or -1

    # The node. A resource is empty, unless it is `used`, or its stay is above `floor` and at most `ceiling`.
    cdef i64[::1] floor, ceiling, used
    cdef i64[:, ::1] trail
    cdef i64 depth, deepest
    cdef readonly bint refuted
    cdef public bint survived, thorough
    cdef readonly i64 work

    cdef i64[::1] stay, join           # by resource, and for each weight in turn: the greatest of each
    cdef i64[::1] level                # by class
    cdef i64[::1] cap                  # by slot: the greatest stay
    cdef readonly Places places        # its key is the level less the mean extra cost
    cdef i64[::1] seen                 # by resource: the `visit` at which the branching last looked at it
    cdef i64 visit
    cdef public double[::1] blame      # by resource: 1, plus about its conflicts among the last hundred
    cdef i64[::1] held                 # by resource: the cell of the flow's load
    cdef double[::1] temptation        # by resource: what the flow's followers would gain by joining it
    cdef double[::1] pressure          # by class: the square of its size over its room

    cpdef void advance(self, i64 budget)
    @cython.locals(was_low=bint, s=i64)
    cdef void _backtrack(self) noexcept nogil
    cdef void _blame_last_split(self) noexcept nogil
    @cython.locals(join=i64)
    cdef i64 _greatest_join(self, i64 i, i64 k, i64 stay, bint used) noexcept nogil
    @cython.locals(changed=bint)
    cdef bint _cap_joins(self, i64 i) noexcept nogil
    cdef inline i64 _join_of(self, i64 s) noexcept nogil
    @cython.locals(_=i64, least=i64, second=i64, cheapest=i64, s=i64)
    cdef void _cap_levels(self) noexcept nogil
    @cython.locals(changed=bint, stay=i64, sure=i64)
    cdef bint _cap_stays(self) noexcept nogil
    @cython.locals(stay=i64, step=i64, other=i64, c=i64, bears=bint)
    cdef i64 _add_weights(self, i64 i, i64 cap) noexcept nogil
    @cython.locals(low=i64, high=i64, middle=i64)
    cdef inline i64 _room(self, i64 s) noexcept nogil
    cdef inline i64 _weight_of(self, i64 s) noexcept nogil
    cdef i64 _need(self, i64 i) noexcept nogil
    cdef bint _fits(self) noexcept nogil
    cdef bint _branch(self) noexcept nogil
    cdef void _split_stay(self, i64 i, i64 stay) noexcept nogil
    cdef void _push(self, i64 subject, i64 value, i64 low, i64 high, i64 used) noexcept nogil
    @cython.locals(best=double, chosen=i64, lowest=i64, places=double, score=double)
    cdef i64 _most_lowering(self) noexcept nogil
    @cython.locals(lowered=double, needed=double, known=i64)
    cdef double _lowering(self, i64 i, i64 stay) noexcept nogil
    @cython.locals(chosen=i64, most=i64)
    cdef i64 _most_crowded(self) noexcept nogil
    @cython.locals(c=i64, paid=i64, dearest=i64, s=i64, best=double, chosen=i64, stay=i64)
    cdef i64 _most_tempting(self) noexcept nogil
    @cython.locals(chosen=i64, heaviest=double, score=double)
    cdef i64 _heaviest_broken(self) noexcept nogil
