cimport cython

from ...core.arithmetic cimport i64
from .episodes cimport EpisodicWalk


cdef class SeatedWalk(EpisodicWalk):
    cdef double[::1] lowest, _second   # by class: its two cheapest joins
    cdef i64[::1] content              # by slot
    cdef i64[::1] _standing            # by class: the followers without a seat
    cdef i64 unseated                  # their sum

    # The search for an empty seat, which `queued` so many classes if it failed. By class: the last search that
    # saw it, and the slot on which it would give up a seat, or -1. By resource: the last search that reached it,
    # and the slot that would take a seat there.
    cdef i64[::1] queue, _seen, _leaves, _reached, _arrives
    cdef i64 queued, _searches

    # To take a try back: the slots that it changed, and by slot the count before and the last try to change it.
    cdef i64[::1] _changed, _before, _stamp
    cdef i64 _steps, _changes

    cdef void take_up_pins(self) noexcept nogil
    cdef void try_pin(self, i64 i, i64 o) noexcept nogil
    cdef void take_back(self, i64 i, i64 o) noexcept nogil
    @cython.locals(i=i64)
    cdef bint close_gap(self) noexcept nogil
    cdef void _repin(self, i64 i, i64 o) noexcept nogil
    @cython.locals(lowest=double, second=double)
    cdef void _review(self, i64 t) noexcept nogil
    cdef inline void _judge(self, i64 s) noexcept nogil
    cdef void _evict(self, i64 i) noexcept nogil
    cdef inline void _sit(self, i64 s, i64 count) noexcept nogil
    @cython.locals(head=i64, tail=i64, mark=i64, rival=i64)
    cdef bint augment(self) noexcept nogil
    cdef void _shift(self, i64 last) noexcept nogil
