"""Conflict-driven clause learning over integer variables in the order encoding.

Atom `first[x] + v` says that variable x is at least v. Literal 2·atom affirms it and 2·atom + 1 denies it.
Each variable also has atoms for 0 and for one past its top, which are fixed from the start.
"""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ....engines.compiler import lean_kernel, outline, subroutine

Ints = NDArray[np.int32]
narrow, wide = cast(type[int], np.int32), cast(type[int], np.int64)
"""Arguments are converted, or Numba would compile a subroutine once for each width and each constant."""

OWNER, LEVEL, REASON, PHASE, SEEN, COUNTED = range(6)
"""Columns of `atoms`. A reason is a clause's place, `DECIDED`, or −2 − a stronger literal.

`COUNTED` is scratch space, with a row for each level.
"""
FIRST, LOW, HIGH = range(3)
"""Columns of `variables`."""
ASSIGNED, VISITED, DEPTH, FILLED, WORK = range(5)
"""Entries of `counters`."""
SIZE, GLUE, NEXT, BODY = 0, 1, 2, 4
"""A clause in the arena: size, number of levels, the next clause on each of two watch lists, literals."""
DECIDED = -1
DECAY = 0.995


class Store(NamedTuple):
    """The clauses and the partial assignment."""

    variables: Ints
    atoms: Ints
    truth: NDArray[np.int8]
    trail: Ints
    watches: Ints
    arena: Ints
    counters: NDArray[np.int64]
    activity: NDArray[np.float64]
    """Of each atom, then the greatest of each variable, and last the size of a bump."""


def new_store(tops: list[int], capacity: int) -> Store:
    """Variables from 0 to their `tops`, and room for `capacity` words of clauses."""
    sizes = np.array(tops) + 2
    first, count = np.cumsum(sizes) - sizes, int(sizes.sum())
    atoms, truth = np.zeros((count, 6), np.int32), np.zeros(2 * count, np.int8)
    atoms[:, OWNER] = np.repeat(np.arange(len(tops)), sizes)
    for facts in (2 * first, 2 * (first + sizes) - 1):
        truth[facts], truth[facts ^ 1] = 1, -1
    variables = np.column_stack([first, 0 * first, tops]).astype(np.int32)
    trail, watches = np.zeros(count, np.int32), np.full(2 * count, -1, np.int32)
    activity = np.append(np.zeros(count + len(tops)), 1.0)
    return Store(
        variables, atoms, truth, trail, watches, np.zeros(capacity, np.int32), np.zeros(5, np.int64), activity
    )


@subroutine
def assign(store: Store, literal: int, reason: int) -> None:
    """Make an open literal true, and with it every weaker one."""
    atoms, truth, counters = store.atoms, store.truth, store.counters
    x, denied = atoms[literal >> 1, OWNER], literal & 1
    store.variables[x, LOW + denied] = (literal >> 1) - store.variables[x, FIRST] - denied
    weaker = literal
    while not truth[weaker]:
        truth[weaker], truth[weaker ^ 1] = 1, -1
        atoms[weaker >> 1, LEVEL] = counters[DEPTH]
        atoms[weaker >> 1, REASON] = reason if weaker == literal else -2 - literal
        store.trail[counters[ASSIGNED]] = weaker
        counters[ASSIGNED] += 1
        weaker += 4 * denied - 2


@subroutine
def backtrack(store: Store, level: int) -> None:
    """Undo everything above `level`, and remember each atom's last value."""
    atoms, counters, variables = store.atoms, store.counters, store.variables
    while counters[ASSIGNED] and atoms[store.trail[counters[ASSIGNED] - 1] >> 1, LEVEL] > level:
        counters[ASSIGNED] -= 1
        literal = store.trail[counters[ASSIGNED]]
        store.truth[literal] = store.truth[literal ^ 1] = 0
        x, atoms[literal >> 1, PHASE] = atoms[literal >> 1, OWNER], literal & 1
        v = (literal >> 1) - variables[x, FIRST]
        if literal & 1:
            variables[x, HIGH] = max(variables[x, HIGH], v)
        else:
            variables[x, LOW] = min(variables[x, LOW], v - 1)
    counters[DEPTH], counters[VISITED] = level, min(counters[VISITED], counters[ASSIGNED])


@subroutine
def attach(store: Store, clause: Ints, size: int, glue: int) -> int:
    """Keep a clause of two literals or more, watching its first two, and return its place."""
    arena, place = store.arena, store.counters[FILLED]
    arena[place + SIZE], arena[place + GLUE] = size, glue
    for k in range(size):
        arena[place + BODY + k] = clause[k]
    for k in range(2):
        arena[place + NEXT + k], store.watches[clause[k]] = store.watches[clause[k]], place
    store.counters[FILLED] += BODY + size
    return int(place)


@lean_kernel
def refill(store: Store, words: Ints, greatest_glue: int) -> bool:
    """At level 0, replace the clauses by those in `words`, simplified. False if one of them is broken."""
    for k in range(len(store.watches)):
        store.watches[k] = -1
    store.counters[FILLED] = store.counters[VISITED] = place = 0
    while place < len(words):
        clause, glue = words[place + BODY : place + BODY + words[place + SIZE]], words[place + GLUE]
        place += BODY + len(clause)
        size, keep = 0, glue <= greatest_glue
        for k in range(len(clause)):
            literal = clause[k]
            keep = keep and store.truth[literal] <= 0
            clause[size] = literal
            size += store.truth[literal] == 0
        if keep and size == 0:
            return False
        if keep and size == 1:
            assign(store, clause[0], wide(DECIDED))
        elif keep:
            attach(store, clause, size, wide(glue))
    return True


@subroutine
def propagate(store: Store, conflict: Ints) -> int:
    """Unit propagation. Returns the size of a broken clause, copied to `conflict`, or −1."""
    arena, truth, watches, counters = store.arena, store.truth, store.watches, store.counters
    while counters[VISITED] < counters[ASSIGNED]:
        false = store.trail[counters[VISITED]] ^ 1
        counters[VISITED] += 1
        link, place = -1, watches[false]
        while place >= 0:
            counters[WORK] += 1
            body = place + BODY
            side = 1 if arena[body + 1] == false else 0
            other, following = arena[body + 1 - side], arena[place + NEXT + side]
            end = body + arena[place + SIZE]
            k = end if truth[other] > 0 else body + 2
            while k < end and truth[arena[k]] < 0:
                k += 1
            if k < end:
                literal = arena[k]
                arena[body + side], arena[k] = literal, false
                arena[place + NEXT + side], watches[literal] = watches[literal], place
                if link < 0:
                    watches[false] = following
                else:
                    arena[link] = following
            elif truth[other] < 0:
                for k in range(body, end):
                    conflict[k - body] = arena[k]
                return int(end - body)
            else:
                link = place + NEXT + side
                if not truth[other]:
                    assign(store, other, wide(place))
            place = following
    return -1


@subroutine
def bump(store: Store, atom: int, share: float) -> None:
    """Make an atom likelier to be decided next."""
    activity, variable = store.activity, len(store.atoms) + store.atoms[atom, OWNER]
    activity[atom] += share * activity[-1]
    activity[variable] = max(activity[variable], activity[atom])


@subroutine
def decide(store: Store) -> bool:
    """Give the most active open atom its last value. False if none is open."""
    variables, activity = store.variables, store.activity
    best, most = -1, -1.0
    for x in range(len(variables)):
        if activity[len(store.atoms) + x] > most:
            for v in range(variables[x, HIGH], variables[x, LOW], -1):
                if activity[variables[x, FIRST] + v] > most:
                    best = variables[x, FIRST] + v
                    most = activity[best]
    if best >= 0:
        store.counters[DEPTH] += 1
        assign(store, narrow(2 * best + store.atoms[best, PHASE]), wide(DECIDED))
    return best >= 0


@outline
def learn(store: Store, clause: Ints, size: int) -> bool:
    """Learn from a broken clause, jump back and assert. False if the clause is broken at level 0."""
    atoms = store.atoms
    level = 0
    for k in range(size):
        level = max(level, atoms[clause[k] >> 1, LEVEL])
    if level == 0:
        return False
    backtrack(store, level)
    size = _shorten(store, clause, _resolve(store, clause, size))
    glue = 1
    for own in range(level):
        atoms[own, COUNTED] = 0
    for k in range(1, size):
        own = atoms[clause[k] >> 1, LEVEL]
        glue += 1 - atoms[own, COUNTED]
        atoms[own, COUNTED] = 1
        if own > atoms[clause[1] >> 1, LEVEL]:
            clause[1], clause[k] = clause[k], clause[1]
    backtrack(store, wide(atoms[clause[1] >> 1, LEVEL] if size > 1 else 0))
    assign(store, clause[0], attach(store, clause, size, glue) if size > 1 else DECIDED)
    store.activity[-1] /= DECAY
    return True


@subroutine
def _resolve(store: Store, clause: Ints, size: int) -> int:
    """Resolve until one literal of the last level is left, and put it first. The others stay marked."""
    atoms, arena = store.atoms, store.arena
    clause[size] = clause[0]
    source, kept, pending, position, pivot = clause[1 : size + 1], 1, 0, store.counters[ASSIGNED], -1
    while True:
        for k in range(len(source)):
            literal = source[k]
            atom = literal >> 1
            if literal != pivot and atoms[atom, LEVEL] and not atoms[atom, SEEN]:
                atoms[atom, SEEN] = 1
                bump(store, atom, 1.0)
                if atoms[atom, LEVEL] == store.counters[DEPTH]:
                    pending += 1
                else:
                    clause[kept] = literal
                    kept += 1
        position -= 1
        while not atoms[store.trail[position] >> 1, SEEN]:
            position -= 1
        pivot, pending = store.trail[position], pending - 1
        atoms[pivot >> 1, SEEN], reason = 0, atoms[pivot >> 1, REASON]
        clause[0] = (-2 - reason if pending else pivot) ^ 1
        if not pending:
            return kept
        source = clause[:1] if reason < 0 else arena[reason + BODY : reason + BODY + arena[reason + SIZE]]


@subroutine
def _shorten(store: Store, clause: Ints, size: int) -> int:
    """Drop the literals that earlier ones imply, and clear the marks."""
    atoms, arena, kept = store.atoms, store.arena, 1
    for k in range(1, size):
        atom = clause[k] >> 1
        while True:  # follow reasons that have one unmarked literal
            reason, unmarked, cause = atoms[atom, REASON], 0, -1
            if reason == DECIDED:
                unmarked = 2
            elif reason < 0:
                cause = (-2 - reason) >> 1
                unmarked = 1 - atoms[cause, SEEN]
            else:
                for m in range(reason + BODY, reason + BODY + arena[reason + SIZE]):
                    other = arena[m] >> 1
                    if other != atom and atoms[other, LEVEL] and not atoms[other, SEEN]:
                        unmarked, cause = unmarked + 1, other
            if unmarked != 1:
                break
            atom = cause
        if unmarked:
            clause[kept], clause[k] = clause[k], clause[kept]
            kept += 1
    for k in range(1, size):
        atoms[clause[k] >> 1, SEEN] = 0
    return kept
