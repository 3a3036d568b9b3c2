"""Do the followers fit the capacities? Find one configuration that does, or say who clashes where."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...model.errors import GameError
from .contract import GaveUp, Stopped
from .problem import Configuration, Problem
from .transport import Transport

if TYPE_CHECKING:
    from ...engines.cpsat import Model

UNDECIDED = "It is undecided whether the followers fit the capacities"
_NAMES_SHOWN = 12
_known: WeakKeyDictionary[Problem, Configuration] = WeakKeyDictionary()


def first_fit(problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> Configuration:
    """A configuration within the capacities. If there is none, a GameError names the clash."""
    if problem not in _known:
        limited = {i for i, capacity in enumerate(problem.capacity) if capacity is not None}
        packing = _Packing(problem, range(len(problem.classes)), limited, checkpoint)
        if (found := packing.configuration()) is None:
            raise _clash(problem, packing)
        _known[problem] = found
    return _known[problem]


class _Packing:
    """Some classes, under the capacities of the `limited` resources alone.

    A class with an action that needs no limited resource takes it. If each other action needs just one,
    and all weigh 1, this is a transport problem. Otherwise it is NP-hard, as bin packing is, and goes to
    CP-SAT if a greedy packing fails.
    """

    def __init__(
        self,
        problem: Problem,
        classes: Sequence[int],
        limited: Collection[int],
        checkpoint: Callable[[], None],
    ) -> None:
        self.problem, self.checkpoint = problem, checkpoint
        self.room = {i: problem.greatest_load[i] for i in limited}
        self.placed: list[dict[int, int]] = [{} for _ in problem.classes]
        self.needs: dict[int, list[list[int]]] = {}
        self.stuck = list(classes)
        """Once no configuration is found: classes that do not fit even by themselves."""
        for t in classes:
            needs = [[i for i in action if i in limited] for action in problem.classes[t].actions]
            if [] in needs:
                self.placed[t][needs.index([])] = problem.classes[t].size
            else:
                self.needs[t] = needs
        self.is_transport = all(
            len(need) == 1 == problem.classes[t].weight for t, needs in self.needs.items() for need in needs
        )

    def configuration(self) -> Configuration | None:
        """One that fits, or None if none does."""
        fits = self._transport() if self.is_transport else self._greedy() or self._integer_program()
        return self.placed if fits else None

    def _transport(self) -> bool:
        actions = {t: {i: a for a, (i,) in enumerate(needs)} for t, needs in self.needs.items()}
        sizes = {t: self.problem.classes[t].size for t in actions}
        flow = Transport(sizes, {t: list(own) for t, own in actions.items()}, self.room)
        for i, counts in flow.received.items():
            for t, count in counts.items():
                self.placed[t][actions[t][i]] = count
        self.stuck = sorted(flow.stuck)
        return not flow.stuck

    def _greedy(self) -> bool:
        room = dict(self.room)
        for t in sorted(self.needs, key=lambda t: (-self.problem.classes[t].weight, len(self.needs[t]))):
            self.checkpoint()
            left, weight = self.problem.classes[t].size, self.problem.classes[t].weight
            for a, need in sorted(enumerate(self.needs[t]), key=lambda pair: len(pair[1])):
                if count := min(left, *(room[i] // weight for i in need)):
                    self.placed[t][a], left = count, left - count
                    room.update({i: room[i] - count * weight for i in need})
            if left:
                return False
        return True

    def _integer_program(self) -> bool:
        counts = {}

        def build(model: "Model") -> None:
            users: dict[int, dict[int, int]] = {i: {} for i in self.room}
            for t, needs in self.needs.items():
                size = self.problem.classes[t].size
                counts[t] = [model.integer(0, min(size, *(self.room[i] for i in need))) for need in needs]
                model.row(dict.fromkeys(counts[t], 1), size, size)
                for count, need in zip(counts[t], needs, strict=True):
                    for i in need:
                        users[i][count] = self.problem.classes[t].weight
            for i, room in self.room.items():
                model.row(users[i], high=room)

        if (values := decide(build, self.checkpoint)) is None:
            return False
        for t, own in counts.items():
            self.placed[t] = {a: values[count] for a, count in enumerate(own) if values[count]}
        return True


def decide(build: Callable[["Model"], None], checkpoint: Callable[[], None]) -> list[int] | None:
    """A solution of the integer model that `build` writes, or None if it is proved to have none."""
    from ...engines.cpsat import EngineError, Model

    def stopped() -> bool:
        try:
            checkpoint()
        except Stopped:
            return True
        return False

    try:
        build(model := Model())
        values, refuted, _ = model.solve(inf, stopped)
    except EngineError as error:
        raise GaveUp(f"{UNDECIDED}: {error}.") from error
    if values is None and not refuted:
        checkpoint()
        raise GaveUp(f"{UNDECIDED}.")
    return values


def least_clash(
    classes: list[int], limited: list[int], clashes: Callable[[list[int], list[int]], bool]
) -> tuple[list[int], list[int]]:
    """Leave out classes and capacities for as long as the rest still clash, and time allows."""
    with suppress(Stopped, GaveUp):
        for t in list(classes):
            if clashes(others := [other for other in classes if other != t], limited):
                classes = others
        for i in list(limited):
            if clashes(classes, others := [other for other in limited if other != i]):
                limited = others
    return classes, limited


def _clash(problem: Problem, packing: _Packing) -> GameError:
    """The error for a packing that has failed."""

    def clashes(some: list[int], capacities: list[int]) -> bool:
        packing.checkpoint()
        return _Packing(problem, some, set(capacities), packing.checkpoint).configuration() is None

    classes, limited = packing.stuck, sorted(packing.room)
    if not packing.is_transport:
        classes, limited = least_clash(list(packing.needs), limited, clashes)
    needed = {i for t in classes for need in packing.needs[t] for i in need}
    members = [problem.game.followers[k] for t in classes for k in problem.classes[t].members]
    return no_room(
        {group.name: group.count * group.weight for group in members},
        {problem.names[i]: problem.greatest_load[i] for i in limited if i in needed},
    )


def no_room(classes: dict[str, int], capacities: dict[str, int]) -> GameError:
    """The error for classes, with their loads, that cannot all be placed within some capacities."""

    def listing(numbers: dict[str, int]) -> str:
        shown = [f"{name[:60]} ({number:,})" for name, number in list(numbers.items())[:_NAMES_SHOWN]]
        return ", ".join(shown) + (
            f" and {len(numbers) - len(shown):,} more" if len(numbers) > len(shown) else ""
        )

    return GameError(
        f"The followers do not fit: there is no room for {'class' if len(classes) == 1 else 'the classes'} "
        f"{listing(classes)} within the capacity of {listing(capacities)}.\n"
        "Raise one of those capacities, lower a count, or give one of those classes another action."
    )
