cimport cython
from libc.stdint cimport int32_t, int64_t

cdef int64_t COMPARISONS_PER_SLICE


@cython.locals(dominated=bint, work=int64_t)
cpdef tuple sweep(
    int32_t[:, ::1] burdens, int64_t[::1] order, unsigned char[::1] opens_group, int64_t row, int64_t first, int64_t kept
)
