# What every kernel inlines. Whole numbers have 64 bits on every platform, which C's `long` has not.

from libc.stdint cimport int64_t

ctypedef int64_t i64

cdef extern from *:
    """
    #define FIRSTMOVER_INFINITE (INT64_C(1) << 61)
    #define FIRSTMOVER_TOLERANCE 1e-13
    """
    # Beyond every cost, yet three of them can be added.
    const i64 INFINITE "FIRSTMOVER_INFINITE"
    # Prices in floating point, scaled to about 1, count as equal if they differ by less.
    const double TOLERANCE "FIRSTMOVER_TOLERANCE"


cdef inline i64 bit(i64 position) noexcept nogil:
    return <i64>1 << position


cdef inline i64 truncated(double value) noexcept nogil:
    return <i64>value


cdef inline i64 next_random(i64 previous) noexcept nogil:
    # Lehmer's generator, from 1 to 2^31 - 2.
    return <i64>(<unsigned long long>(previous * 48271) % 2147483647U)


# A cost is `alone` without the leader and `beside` with her, and she comes with probability presence / one.
# Expected costs are held times `one`.

cdef inline i64 least(i64 one, i64 alone, i64 beside, i64 low, i64 high) noexcept nogil:
    # The least expected cost over the presences from low to high.
    return alone * one + (beside - alone) * (low if beside >= alone else high)


cdef inline i64 greatest(i64 one, i64 alone, i64 beside, i64 low, i64 high) noexcept nogil:
    return alone * one + (beside - alone) * (high if beside >= alone else low)


cdef inline (i64, i64) at_most(i64 one, i64 alone, i64 beside, i64 limit, i64 low, i64 high) noexcept nogil:
    # The presences from low to high at which the expected cost is at most `limit`, rounded outwards.
    # Division rounds down here as in Python, because the build leaves `cdivision` off.
    if greatest(one, alone, beside, low, high) <= limit:
        return low, high
    if least(one, alone, beside, low, high) > limit:
        return one + 1, -1
    if beside > alone:
        return low, -((alone * one - limit) // (beside - alone))
    return (limit - alone * one) // (beside - alone), high


cdef inline i64 affordable(i64 dearer, i64 slack, i64 low, i64 high) noexcept nogil:
    # The greatest presence on an option that costs the leader `dearer` more than the bound assumed, or -1.
    # Her cost is at least the bound plus dearer * presence, and the cutoff lies `slack` above the bound.
    if dearer * high < slack:
        return high
    return -1 if dearer * low >= slack else slack // dearer + 1
