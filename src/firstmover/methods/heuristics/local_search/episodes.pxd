cimport cython

from ...core.arithmetic cimport i64
from .walk cimport Walk


cdef class EpisodicWalk(Walk):
    cdef i64 action, left          # the episode's commitment, and the work that it has left
    cdef i64[::1] tries, fewest    # by action: its episodes, and the fewest faults seen in the last
    cdef double[::1] bound         # `WalkTables.bounds`

    @cython.locals(b=i64, least=double, score=double)
    cdef i64 begin_episode(self, double target, i64 work) noexcept nogil
    cdef double end_episode(self) noexcept nogil
