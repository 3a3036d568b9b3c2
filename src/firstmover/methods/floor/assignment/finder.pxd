cimport cython

from .bundle cimport Bundle

cdef double PATIENCE


@cython.final
cdef class Rates:
    cdef readonly Py_ssize_t links
    cdef double[::1] stay, join       # by link; `join` is infinite on a full one
    cdef double[::1] toll             # by kind of class, then by link
    cdef double[::1] floor            # likewise: no more than anyone of that kind pays there
    cdef double[::1] aversion         # as in `Balancer`
    cdef double margin                # a route must be cheaper by this share to count as better


@cython.final
cdef class Finder:
    # The network. Each `*_start` cuts the links beside it into one piece for each node.
    cdef int[::1] tail, head, leaving_start, leaving, entering_start, entering, through

    cdef Rates rates
    cdef Bundle bundle
    cdef Py_ssize_t row               # where the bundle's kind starts in the tolls and floors

    # By node. The tree gives `distance` from the origin, up to `radius`. A search back from a destination
    # gives `behind` and `onward`. They hold for the nodes whose `seen` or `closed` is the present `visit`.
    cdef double[::1] distance, behind
    cdef double radius
    cdef int[::1] onward
    cdef long long[::1] seen, closed
    cdef long long visit

    # By link: the class's extra cost, its aversion to its own followers, and `owner` where it is on the
    # route of the follower who moves.
    cdef double[::1] extra, crowding
    cdef long long[::1] owned
    cdef long long owner

    cdef double[::1] heap_key
    cdef int[::1] heap_node
    cdef Py_ssize_t heap_size

    # The bundle's next routes, as in `Bundle`.
    cdef int[::1] route_start, link_start, link
    cdef double[::1] flow, surcharge, offer, saving, idle
    cdef Py_ssize_t routes

    cdef readonly double regret, paid # summed over the bundle's followers
    cdef public long long compared    # the links of listed actions that responses have priced

    cdef bint _unlocked_scan(self)
    @cython.locals(k=Py_ssize_t, r=Py_ssize_t, j=Py_ssize_t, first=Py_ssize_t)
    cdef bint _scan(self) noexcept nogil
    @cython.locals(j=Py_ssize_t, at=Py_ssize_t)
    cdef bint _keep(self, Py_ssize_t r) noexcept nogil
    @cython.locals(r=Py_ssize_t)
    cdef bint _respond_all(self, Py_ssize_t k, Py_ssize_t first) noexcept nogil
    @cython.locals(j=Py_ssize_t, r=Py_ssize_t, best=double, paid=double)
    cdef bint _respond(self, Py_ssize_t k, Py_ssize_t source) noexcept nogil
    @cython.locals(j=Py_ssize_t, r=Py_ssize_t, at=Py_ssize_t, node=int)
    cdef bint _adopt(self, Py_ssize_t k) noexcept nogil
    @cython.locals(j=Py_ssize_t)
    cdef bint _is_same(self, Py_ssize_t r, Py_ssize_t other) noexcept nogil
    @cython.locals(j=Py_ssize_t, total=double)
    cdef void _close_route(self, Py_ssize_t end, double flow, double idle) noexcept nogil
    cdef bint _has_room(self, Py_ssize_t links) noexcept nogil
    @cython.locals(j=Py_ssize_t, total=double)
    cdef double _route_price(self, Py_ssize_t r) noexcept nogil
    @cython.locals(price=double)
    cdef inline double _price(self, int i) noexcept nogil
    @cython.locals(j=Py_ssize_t, k=Py_ssize_t, waiting=Py_ssize_t, node=int, i=int, total=double)
    cdef void _grow_tree(self) noexcept nogil
    @cython.locals(j=Py_ssize_t, node=int, i=int, other=int, total=double, key=double)
    cdef double _search(self, int destination, double limit) noexcept nogil
    @cython.locals(at=Py_ssize_t, parent=Py_ssize_t)
    cdef inline void _push(self, double key, int node) noexcept nogil
    @cython.locals(at=Py_ssize_t, child=Py_ssize_t, key=double, top=int)
    cdef inline int _pop(self) noexcept nogil
