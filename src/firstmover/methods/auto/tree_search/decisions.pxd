# A decision tests its subject against a value, and `test ^ 1` is the opposite test.

cdef enum:
    # Both sides of a real unknown keep the point where it is split.
    PROBABILITY_AT_MOST = 0
    PROBABILITY_ABOVE = 1
    THRESHOLD_AT_MOST = 2
    THRESHOLD_ABOVE = 3

    COUNT_AT_MOST = 4
    COUNT_ABOVE = 5
    IS_NO_EXCEPTION = 6
    IS_EXCEPTION = 7
    HAS_NO_EXCEPTION = 8
    HAS_EXCEPTION = 9

    # From here on the subject is a resource.
    LOAD_IS = 10
    COVERED = 12   # by the nogood's condition whose number is the value
    NOT_COVERED = 13
    LOAD_AT_MOST = 14
    LEADER_PAYS_AT_MOST = 16
    STAY_AT_MOST = 18
    STAY_BESIDE_AT_MOST = 20
    JOIN_AT_MOST = 22
    JOIN_BESIDE_AT_MOST = 24
