cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Dijkstra:
    # The links that leave node n are link[start[n]:start[n + 1]].
    cdef int[::1] start, link, head, closed
    cdef int64_t[::1] price, guide, distance
    cdef int[::1] reached             # the nodes whose distance is not FAR
    cdef Py_ssize_t reached_count
    cdef int64_t[::1] heap_key
    cdef int[::1] heap_node
    cdef Py_ssize_t heap_size

    @cython.locals(j=Py_ssize_t, node=int, head=int, key=int64_t, total=int64_t, far=int64_t)
    cdef bint reaches(self, int root, int goal, int64_t limit)
    @cython.locals(at=Py_ssize_t)
    cdef void _push(self, int64_t key, int node)
    @cython.locals(at=Py_ssize_t, child=Py_ssize_t)
    cdef void _drop_least(self)


@cython.final
cdef class Sieve:
    cdef object shift
    cdef dict number
    cdef int64_t[::1] stay, join
    cdef Dijkstra onward, back
    cdef int end

    @cython.locals(i=Py_ssize_t, paid=int64_t, slack=int64_t, surcharge=int64_t)
    cpdef bint clears(self, int start, int end, tuple action, dict extra)
