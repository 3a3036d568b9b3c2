cimport cython


@cython.final
cdef class Bundle:
    cdef readonly list members        # the numbers of its classes
    cdef readonly Py_ssize_t classes
    cdef readonly int origin          # -1 for classes with listed actions
    cdef readonly int kind            # the row of tolls that they pay
    cdef readonly double weight       # of each follower. Sizes and flows are in units of load.
    cdef int[::1] destination
    cdef double[::1] size

    # Each `*_start` cuts a range into pieces: piece k runs from start[k] up to start[k + 1].
    cdef int[::1] extra_start, extra_link
    cdef double[::1] extra_cost
    cdef readonly int[::1] route_start, link_start, link

    # By route: its followers, its tolls and extra costs, the price of a best response from it, what that
    # saves, and the number of scans that have found the route unused.
    cdef readonly double[::1] flow, surcharge, offer, saving, idle

    @cython.locals(r=Py_ssize_t, j=Py_ssize_t)
    cpdef void add_to(self, double[::1] loads)
    @cython.locals(r=Py_ssize_t, j=Py_ssize_t, share=double)
    cdef void crowd(self, Py_ssize_t k, double[::1] aversion, double[::1] prices) noexcept nogil
    @cython.locals(j=Py_ssize_t)
    cdef void clear(self, Py_ssize_t k, double[::1] prices) noexcept nogil
    @cython.locals(k=Py_ssize_t, r=Py_ssize_t, total=double, placed=double)
    cpdef void round_flows(self, double offset)
