cimport cython

from ...core.arithmetic cimport i64
from ...core.index cimport Index


cdef class Walk:
    cdef Index index
    cdef bint mixed

    # Prices scaled to about 1: by option as in `Layout`, and the extra costs of slots and of leader actions.
    cdef double[::1] stay_alone, stay_beside, join_alone, join_beside, leader_price, extra, leader_extra
    cdef i64[::1] cheapest   # by resource: the option at which the leader pays least
    cdef double heads        # one over a follower's mean weight

    # The present point, and the last one kept with its energy. `pin` holds the option that a resource is
    # priced at whatever its load, or -1.
    cdef readonly i64[::1] counts
    cdef readonly double[::1] share
    cdef i64[::1] pin, kept_counts, kept_pin
    cdef double[::1] kept_share
    cdef public double energy

    # By resource, at the present point: its option, the leader's presence, and the followers' prices.
    # `join` lists the resources for each weight in turn.
    cdef i64[::1] option
    cdef double[::1] presence, stay, join

    cdef readonly i64 work
    cdef i64 _random

    cdef double _unlocked(self, double heat, double target, i64 budget)
    cdef double anneal(self, double heat, double target, i64 budget) noexcept nogil
    cdef double luck(self) noexcept nogil
    cdef i64 pick(self, i64 count) noexcept nogil
    cdef void consider(self, double energy, double heat) noexcept nogil
    cdef void restore(self) noexcept nogil
    cdef void price_all(self) noexcept nogil
    cdef void commit_to(self, i64 b) noexcept nogil
    cdef i64 any_resource(self, i64 b) noexcept nogil
    cdef double action_cost(self, i64 b) noexcept nogil
    cdef double regret(self, i64 s) noexcept nogil
    cdef i64 best_move(self, i64 s, i64 barred, double noise) noexcept nogil
    @cython.locals(lowest=double)
    cdef i64 cheapest_join(self, i64 t) noexcept nogil
    cdef double gain(self, i64 source, i64 target) noexcept nogil
    @cython.locals(fits=bint)
    cdef bint move(self, i64 source, i64 target) noexcept nogil
    cdef i64 occupied(self, i64 t) noexcept nogil
    cdef void scatter(self, i64 followers) noexcept nogil
    cdef void steer(self, i64 i, i64 goal) noexcept nogil
    @cython.locals(moves=i64, calm=i64)
    cdef i64 settle(self, i64 turns, i64 limit) noexcept nogil


@cython.locals(_=i64)
cdef void reprice(Walk walk, i64 i) noexcept nogil
cdef double _offer(Walk walk, i64 s, i64 row) noexcept nogil
@cython.locals(lowest=double, best=i64, price=double)
cdef (i64, double) _best_other(Walk walk, i64 s, i64 barred, double noise) noexcept nogil
cdef void _exchange(Walk walk, i64 s, i64 row) noexcept nogil
cdef i64 _any_slot(Walk walk, i64 t) noexcept nogil
