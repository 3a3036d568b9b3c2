cimport cython
from libc.stdint cimport int32_t

from ..arithmetic cimport i64
from .clauses cimport Clauses

cdef i64 NEVER


@cython.final
cdef class Matchings:
    cdef Clauses clauses
    cdef i64 resources, followers

    # Who can go where: each follower's class; the resources of each class and the followers of each resource,
    # cut into pieces; the least load of each resource in the box; and the cost of each atom of a threshold.
    cdef readonly int32_t[::1] group
    cdef int32_t[::1] option_start, options, user_start, users, least, ranks

    # Load v of resource i is seat `base[i] + v`. By seat: its resource, stay, join, and who sits there or -1.
    cdef readonly int32_t[::1] seat_resource
    cdef int32_t[::1] base, stay, join, sitter
    cdef int32_t[::1] borne      # at [cost * resources + i]: i's greatest load whose stay is at most that cost

    # By follower: her greatest threshold; her seat; and the resource whose least load she helps to fill, or -1.
    cdef readonly int32_t[::1] seat
    cdef int32_t[::1] limit, home
    cdef int32_t[::1] filling    # by resource: how many followers have it as their home

    # The search for an augmenting path. By follower: who would take her seat; a queue; those without a seat.
    # By resource: how far it has been reached, or from where; through whom; a queue.
    cdef int32_t[::1] _parent, _queue, _waiting, _reached, _via, _line

    # An explanation. By resource: the floor and ceiling on its load that it needs. By follower: the cost that it
    # needs her threshold to be below, and the atom whose denial says so.
    cdef int32_t[::1] _floor, _ceiling, _below, _atom

    cdef int _unlocked(self, i64 conflicts)
    cdef int _search(self, i64 conflicts) noexcept nogil
    cdef void _update_limits(self) noexcept nogil
    @cython.locals(head=i64, tail=i64, free=i64)
    cdef i64 _fill_loads(self) noexcept nogil
    @cython.locals(count=i64)
    cdef i64 _too_few_followers(self) noexcept nogil
    @cython.locals(left=i64)
    cdef i64 _seat_followers(self) noexcept nogil
    @cython.locals(head=i64, tail=i64, seat=i64, free=i64)
    cdef i64 _augment(self, i64 first) noexcept nogil
    cdef void _too_few_seats(self, i64 count) noexcept nogil
    @cython.locals(waiting=i64, size=i64, atom=i64)
    cdef i64 _explain(self, i64 count) noexcept nogil
    @cython.locals(causes=i64, resource=i64, ceiling=i64, load=i64, atom=i64)
    cdef bint _blame_a_ceiling(self, i64 f) noexcept nogil
