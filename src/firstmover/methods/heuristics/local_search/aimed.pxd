from ...core.arithmetic cimport i64
from .walk cimport Walk


cdef class AimedWalk(Walk):
    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    cdef i64 _change_aim(self, double luck, double target) noexcept nogil
