cimport cython

from ..arithmetic cimport i64
from .branching cimport Branching
from .node cimport Node
from .rules cimport Rules


@cython.final
cdef class Diver:
    cdef readonly Node node
    cdef readonly Rules rules
    cdef Branching branching
    cdef bint disjointly

    # By depth: the decision taken there, the bound before it, and whether its opposite is still to try.
    cdef i64[::1] _test, _subject, _value, _bound, _untried
    cdef readonly bint at_leaf

    cdef i64 _unlocked_search(self, i64 cutoff, i64 budget, i64 limit)
    cdef i64 _search(self, i64 cutoff, i64 budget, i64 limit) noexcept nogil
    cdef i64 _backtrack(self, i64 depth) noexcept nogil
