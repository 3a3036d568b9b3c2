cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index


@cython.final
cdef class Places:
    cdef Index index

    # By slot, in units of load. The caller sets `least` and `most`, between which its count lies, and its `room`:
    # the greatest load of its resource if it is used. A `settled` slot is filled first.
    cdef i64[::1] least, most, room, settled
    cdef i64[::1] key                  # by class, from the caller: the lowest is placed first
    cdef i64[::1] need                 # by resource, from the caller: its least load
    cdef i64[::1] order

    cdef readonly i64[::1] flow        # by slot
    cdef i64[::1] size, load           # by resource: the greatest room so far, and the flow
    cdef i64[::1] via, seen, back, met, queue   # the search for an augmenting path
    cdef i64 visit, work

    @cython.locals(k=i64, j=i64, spare=i64)
    cdef bint fit(self) noexcept nogil
    @cython.locals(anywhere=i64, left=i64, count=i64, s=i64)
    cdef bint _place(self, i64 t) noexcept nogil
    @cython.locals(head=i64, tail=i64, end=i64, moving=i64, s=i64, t=i64)
    cdef i64 _augment(self, i64 root, i64 count) noexcept nogil
    @cython.locals(head=i64, tail=i64, end=i64, moving=i64, i=i64, s=i64, other=i64, count=i64)
    cdef bint _draw(self, i64 root) noexcept nogil
    cdef i64 _enlist(self, i64 i, i64 tail) noexcept nogil
