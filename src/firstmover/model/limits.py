"""Limits on input, all far above what real games need. Past one, the refusal is quick."""

MAX_DIGITS = 1000
MAX_EXPONENT = 1000
MAX_RESULT_DIGITS = 200_000
MAX_DEGREE = 64
MAX_COUNT = 10**15
