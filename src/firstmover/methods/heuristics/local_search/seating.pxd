cimport cython

from ...core.arithmetic cimport i64
from .seats cimport SeatedWalk

cdef i64 EPISODE
cdef double PROGRESS, EMPTY, FOCUS, RIVAL, LEAP, LONG_SCAN


cdef class SeatingWalk(SeatedWalk):
    cdef i64 _age, _milestone   # the episode's work so far, and its faults at its last progress
    cdef i64[::1] _short        # the classes that are short of seats
    cdef i64 _shortages         # their number, or 0 until the flow is a maximum

    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    cdef void _begin(self, double target) noexcept nogil
    @cython.locals(i=i64, new=i64)
    cdef void _step(self, double heat, double target) noexcept nogil
    @cython.locals(o=i64, most=double)
    cdef (i64, i64) _propose(self) noexcept nogil
    cdef void _note_shortages(self) noexcept nogil
