cimport cython

from ..core.arithmetic cimport i64
from .rules.leader cimport LeaderCost
from .node cimport Rule
from .rules.nogoods cimport Nogoods
from .rules.propagation cimport Rules

cdef double COARSE_WIDTH, CORNER_WIDTH, FINE_WIDTH
cdef i64 TIE_BITS, WIDE_COUNT, SETTLED_WEIGHT


@cython.final
cdef class Branching(Rule):
    cdef Rules rules
    cdef LeaderCost leader
    cdef Nogoods nogoods

    cdef i64 test, subject, value   # the decision proposed
    cdef bint settling              # whether it is about details, which do not change the leader's bound

    cdef double[::1] failures       # how often each resource's rules, and then each class's, have failed
    cdef double[::1] _bite          # by class: how often a split of its threshold has lately failed at once
    cdef i64 _random

    cdef void observe(self, i64 test, i64 subject, bint alive) noexcept nogil
    cdef bint choose(self) noexcept nogil
    cdef bint choose_disjointly(self) noexcept nogil
    cdef bint propose(self, i64 test, i64 subject, i64 value) noexcept nogil
    cdef i64 _draw(self, i64 below) noexcept nogil
    cdef bint _halve_probability(self, i64 b) noexcept nogil
    cdef i64 _widest_probability(self) noexcept nogil
    cdef bint _on_cheap_load(self) noexcept nogil
    @cython.locals(mixed=double)
    cdef bint _on_box(self, i64 b, double width) noexcept nogil
    cdef (double, i64) _vagueness(self, i64 t) noexcept nogil
    @cython.locals(beside=bint, above=bint)
    cdef bint _on_resource(self) noexcept nogil
    cdef i64 _near_middle(self, i64 low, i64 high) noexcept nogil
    cdef bint _on_mixture(self) noexcept nogil
    cdef bint on_details(self) noexcept nogil
    cdef bint _on_load(self) noexcept nogil
    @cython.locals(greedy=bint, choices=i64)
    cdef bint _on_count(self) noexcept nogil
