# Offsets within a clause in the arena, and the reason of a literal that no clause implied.

cdef enum:
    SIZE = 0
    GLUE = 1
    NEXT = 2
    BODY = 4
    DECIDED = -1
