cimport cython

from ...core.arithmetic cimport i64
from ..node cimport Rule
from .prices cimport LivePrices

cdef i64 FEWEST_STEPS, MOST_STEPS
cdef double MARGIN, REACHED, AMPLE_ROOM


@cython.final
cdef class Separation(Rule):
    cdef readonly LivePrices prices

    # The mixture. By slot: its followers beyond the count's lower end. By resource: its load, the range that is
    # aimed at, and how far the load lies above that.
    cdef readonly double[::1] share
    cdef double[::1] point, _bottom, _top, _excess

    cdef i64[::1] _open, _first    # the slots that can take more followers, cut into classes
    cdef i64[::1] _unplaced        # by class: its followers beyond the lower ends
    cdef i64 _top_weight           # under which no weighted sum of followers overflows
    cdef i64[::1] _weight, _slot_weight, _class_weight   # the last is that of the class's lightest open slot

    cdef bint separate_loads(self) noexcept nogil
    @cython.locals(listed=i64)
    cdef bint _begin(self) noexcept nogil
    cdef inline void _add(self, i64 s, double amount) noexcept nogil
    cdef inline void _measure(self, i64 i) noexcept nogil
    cdef void _balance(self) noexcept nogil
    cdef inline void _shift(self, i64 s, double amount) noexcept nogil
    cdef i64 _lightest_configuration(self) noexcept nogil
    cdef bint _spend_room(self, i64 room) noexcept nogil
