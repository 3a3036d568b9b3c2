cimport cython

from ...core.arithmetic cimport i64
from .clauses cimport Clauses
from .edges cimport Edges
from .floors cimport Floors
from .reason cimport Reason
from .seats cimport Seats


@cython.final
cdef class Matchings:
    cdef readonly Clauses clauses
    cdef Edges edges
    cdef Reason reason
    cdef readonly Seats seats
    cdef Floors floors

    cdef int _unlocked(self, i64 conflicts, bint loosely)
    cdef int _search(self, i64 conflicts, bint loosely) noexcept nogil
    cdef void _catch_up(self) noexcept nogil
    cdef inline bint _update(self, i64 e) noexcept nogil
