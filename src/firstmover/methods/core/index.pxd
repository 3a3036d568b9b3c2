cimport cython

from .arithmetic cimport i64


@cython.final
cdef class Index:
    cdef readonly i64 resources, classes, slots, actions, options

    # Each `*_start` cuts a range into pieces: piece k runs from start[k] up to start[k + 1].
    cdef readonly i64[::1] option_start, load            # the options of each resource, and their loads
    cdef readonly i64[::1] slot_start, slot_class        # the slots of each class, and their classes
    cdef readonly i64[::1] member_start, member          # the resources of each slot
    cdef readonly i64[::1] user_start, user              # the slots of each resource, in order of class
    cdef readonly i64[::1] user_member                   # for each of those, the resource's place in `member`
    cdef readonly i64[::1] action_start, action_member   # the resources of each leader action

    # Sizes and counts are in units of load, so those of a class are multiples of its weight.
    cdef readonly i64[::1] class_size, class_weight
    cdef readonly i64 joins                              # one join price for each distinct weight
    cdef readonly i64[::1] join_weight, class_join       # that weight, and the join that each class pays
    cdef readonly i64[::1] selfish                       # 0 for a class that has no equilibrium condition
    cdef readonly i64[::1] disjoint                      # 1 for a class whose actions share no resource


cdef inline bint holds(Index index, i64 slot, i64 resource) noexcept nogil:
    cdef bint found = False
    cdef i64 k
    for k in range(index.member_start[slot], index.member_start[slot + 1]):
        found |= index.member[k] == resource
    return found
