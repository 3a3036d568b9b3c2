cimport cython

from ...core.arithmetic cimport i64
from .episodes cimport EpisodicWalk

cdef i64 EPISODE, WANDERING, PATIENCE, NOISES
cdef double MARGIN, WIDEST, FREE_SLOPE, PINNED_SLOPE, TOLL_STEP, RISK, SAFETY, FADING


cdef class SmoothedWalk(EpisodicWalk):
    cdef double _unit              # the median size of a margin
    cdef double _aim               # the leader's cost at the pins
    cdef double[::1] _level, _toll, _risk   # the energy by option, by unit of a resource's load, and by slot
    cdef double[::1] _noise
    cdef i64[::1] _slot            # of each follower
    cdef i64 _turn, _suspect       # the follower who last drew a slot, and the slot that last had a regret
    cdef i64 _reviews, _until_review        # in this episode, and the work before the next
    cdef i64 _reviewed, _faults             # the slots that the latest has seen, and what it found

    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    @cython.locals(f=i64, _=i64)
    cdef void _begin(self, double target) noexcept nogil
    cdef void _draw_levels(self, i64 i) noexcept nogil
    @cython.locals(error=i64)
    cdef void _begin_review(self) noexcept nogil
    @cython.locals(risk=double)
    cdef bint _review(self, i64 s) noexcept nogil
    @cython.locals(f=i64, s=i64)
    cdef bint _wander(self, i64 limit) noexcept nogil
    cdef void _shift(self, i64 s, i64 followers) noexcept nogil
    @cython.locals(lowest=double, energy=double, best=i64, o=i64)
    cdef i64 _draw_slot(self, i64 source) noexcept nogil
    cdef bint _meets_pins(self) noexcept nogil
    @cython.locals(_=i64)
    cdef bint _is_equilibrium(self) noexcept nogil
