cimport cython

from .bundle cimport Bundle
from .curves cimport Curves


@cython.final
cdef class Balancer:
    cdef Curves curves
    cdef public double grain          # followers move in multiples of this: their weight, or a power of 2
    cdef public double margin         # a move must gain this share of what is at stake
    cdef public double weight, tilt
    cdef public double[::1] presence, level, lowest
    cdef public double[::1] capacity, soft_capacity
    cdef public double[::1] aversion  # or None
    cdef public double[::1] load, stay, join
    cdef public long long compared    # the routes and links that moves have been compared on

    # By link: `stamp` where it is on the source of a move, and `stamp` + 1 where it is on the target too.
    cdef long long[::1] mark
    cdef long long stamp
    cdef int[::1] left, entered
    cdef Py_ssize_t left_count, entered_count
    cdef double[::1] crowding         # by link: what one class pays for its aversion
    cdef double fading                # how much less each further mover gains on that account
    cdef double[::1] least            # by route of one class: no more than any of its followers would pay

    @cython.locals(i=Py_ssize_t)
    cpdef void refresh(self)
    @cython.locals(more=double)
    cdef inline void _refresh(self, Py_ssize_t i) noexcept nogil
    @cython.locals(price=double)
    cdef inline double _price(self, Py_ssize_t i, double load) noexcept nogil
    @cython.locals(cost=double)
    cdef inline double _expected(self, Py_ssize_t i, double load) noexcept nogil
    @cython.locals(k=Py_ssize_t, gained=double)
    cdef double _unlocked_balance(self, Bundle bundle)
    @cython.locals(r=Py_ssize_t, j=Py_ssize_t, source=Py_ssize_t, target=Py_ssize_t)
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, rebate=double)
    @cython.locals(gained=double, paid=double, best=double, price=double)
    cdef double _balance_class(self, Bundle bundle, Py_ssize_t k) noexcept nogil
    @cython.locals(j=Py_ssize_t, price=double)
    cdef inline double _surcharge(self, Bundle bundle, Py_ssize_t r) noexcept nogil
    @cython.locals(j=Py_ssize_t, total=double)
    cdef double _aversion_of_move(self) noexcept nogil
    @cython.locals(j=Py_ssize_t, i=int)
    cdef void _compare(self, Bundle bundle, Py_ssize_t source, Py_ssize_t target) noexcept nogil
    @cython.locals(j=Py_ssize_t, i=int, count=double, slope=double, tries=int)
    cdef double _movers(self, double available, double first_gain, double rebate) noexcept nogil
    @cython.locals(j=Py_ssize_t, i=int)
    cdef double _last_gain(self, double count, double gain) noexcept nogil
    @cython.locals(j=Py_ssize_t)
    cdef void _shift(self, double count) noexcept nogil
