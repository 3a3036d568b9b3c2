cimport cython

from ...core.arithmetic cimport i64
from .walk cimport Walk

cdef double NEAR

cdef void pin_where_they_are(Walk walk, i64 b) noexcept nogil
cdef double pinned_cost(Walk walk, i64 b) noexcept nogil
@cython.locals(within=bint)
cdef i64 cheaper_option(Walk walk, i64 i, i64 reach, i64 than) noexcept nogil
@cython.locals(attempt=i64)
cdef double cheapen_pins(Walk walk, i64 b, double target) noexcept nogil
@cython.locals(cost=double, goal=double, _=i64, total=double, distance=double, chance=double)
cdef double draw_pins(Walk walk, i64 b, double target) noexcept nogil
