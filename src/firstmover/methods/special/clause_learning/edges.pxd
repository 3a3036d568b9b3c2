cimport cython
from libc.stdint cimport int32_t

from ...core.arithmetic cimport i64
from .clauses cimport Clauses


@cython.final
cdef class Edges:
    cdef readonly Clauses clauses
    cdef readonly i64 resources, classes, count, entries

    # An edge joins a class to one of its resources. Those of class t run from class_start[t], and `user`
    # lists those of each resource from user_start[i].
    cdef readonly int32_t[::1] class_start, group, resource, user_start, user, size

    # At table[e] + a level of its class's threshold: the greatest load that edge e bears, and the least load at
    # which its join reaches the level.
    cdef int32_t[::1] table, bears, needs
    cdef int32_t[::1] least                  # by resource: the load that its variable counts from

    # As the matchings last saw the variables. By resource: its floor and its ceiling. By edge: the greatest load
    # that it bears below the ceiling, or 0 if that is under the floor.
    cdef readonly int32_t[::1] floor, ceiling, reach

    @cython.locals(level=i64)
    cpdef aim_at(self, loads)
    cdef inline i64 load_atom(self, i64 i, i64 load) noexcept nogil
    @cython.locals(level=i64, reached=i64, size=i64)
    cdef bint _define(self, i64 t) noexcept


cdef inline i64 borne(Edges edges, i64 e) noexcept nogil:
    """The greatest load that an edge may still bear."""
    return edges.bears[edges.table[e] + edges.clauses.high[edges.resources + edges.group[e]]]
