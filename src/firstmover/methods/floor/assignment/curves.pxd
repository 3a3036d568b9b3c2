cimport cython


@cython.final
cdef class Curves:
    # Up to the load `trusted`, a polynomial in load * `shrink`, with its highest coefficient first.
    cdef int[::1] term_start
    cdef double[::1] term, trusted, shrink
    # With an `exponent`, the terms are a base and then pairs of a factor and a shift of the load.
    cdef double[::1] exponent
    # From there on, straight lines through some loads and their costs.
    cdef int[::1] knot_start
    cdef double[::1] knot_load, knot_cost

    @cython.locals(j=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, total=double)
    cdef double cost(self, Py_ssize_t i, double load) noexcept nogil
    @cython.locals(i=Py_ssize_t)
    cpdef void fill(self, double[::1] loads, double[::1] costs)
