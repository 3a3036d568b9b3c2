cimport cython

from ...core.arithmetic cimport i64
from .episodes cimport EpisodicWalk

cdef double OWN_MOVE, OWN_MOVE_WEIGHTED, HEAVY, NOISE
cdef i64 EPISODE, CANDIDATES


cdef class RepairingWalk(EpisodicWalk):
    # By class. `_regret` is up to date for the heavy ones, and `_fresh` holds it while a move is judged.
    cdef double[::1] _weight, _regret, _fresh
    cdef double _step

    cdef i64[::1] _suspects, _place    # the classes that may have a regret, and each one's place there or -1
    cdef i64 _suspected
    cdef i64[::1] _asked, _met         # the classes that a move has touched, and for each the last `_visit`
    cdef i64 _touched, _visit
    cdef i64 _source, _goal            # the slots of the next move

    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    @cython.locals(b=i64, attempt=i64)
    cdef void _begin(self, double target) noexcept nogil
    @cython.locals(cheap=bint)
    cdef void _repair(self, i64 t, double heat, double target) noexcept nogil
    @cython.locals(total=double, cheapest=i64, own=double)
    cdef double _regret_of(self, i64 t) noexcept nogil
    @cython.locals(lowers=bint, leaves=bint, i=i64, found=i64, _=i64, most=double, here=i64, there=i64)
    cdef void _choose_other_mover(self) noexcept nogil
    cdef bint _is_accepted(self, i64 source, i64 goal, double allowed) noexcept nogil
    cdef void _touch(self, i64 s, i64 other) noexcept nogil
    cdef void _suspect(self, i64 t) noexcept nogil
    cdef void _clear(self, i64 t) noexcept nogil
