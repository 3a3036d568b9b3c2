"""The cost forms. Each maps a load of 1 or more to an exact cost."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import Any, TypeVar

from .errors import GameError, expect_object, shown, within
from .float_noise import warn_of_coarse_floats
from .labels import LOADS, POWERS, Numbering
from .limits import MAX_DEGREE, MAX_POWER_DIGITS
from .numbers import exact, is_infinite, json_of
from .polynomials import difference, horner, turning_points
from .powers import FlooredPower
from .series import is_function, listed_numbers, power_series

Form = TypeVar("Form", "Steps", "Polynomial")
FORM_KEYS = ("steps", "polynomial", "power")
POWER_KEYS = ("base", "factor", "scale", "exponent")
GRAIN = Fraction(1, 10**9)
"""A power is rounded down to a multiple of this."""
_CLOSING = (
    "To close a resource, leave it out of the actions or the network. To turn followers away, give it a "
    '"capacity", from 0 up, and finite costs up to that load plus the leader\'s weight.'
)


class Cost(ABC):
    """A resource's cost as a function of its load."""

    @abstractmethod
    def __call__(self, load: int) -> Fraction:
        """The cost at `load`."""

    @abstractmethod
    def _document(self) -> Any:
        """The form that a game file holds."""


@dataclass(frozen=True, init=False)
class Constant(Cost):
    """The same cost at every load."""

    value: Fraction

    def __init__(self, value: Any) -> None:
        object.__setattr__(self, "value", cost_number(value, "cost"))

    def __call__(self, load: int) -> Fraction:
        return self.value

    def _document(self) -> Any:
        return json_of(self.value)


@dataclass(frozen=True, init=False)
class Steps(Cost):
    """Entry x is the cost at load x, and the last entry holds for all greater loads."""

    values: tuple[Fraction, ...]

    def __init__(self, values: Iterable[Any]) -> None:
        object.__setattr__(self, "values", _numbers(values, "steps"))

    def __call__(self, load: int) -> Fraction:
        return self.values[min(load, len(self.values)) - 1] if load > 0 else Fraction(0)

    def _document(self) -> Any:
        return {"steps": [json_of(value) for value in self.values]}


@dataclass(frozen=True, init=False)
class Table(Steps):
    """Entry x is the cost at load x. A game refuses a table that misses a possible load."""

    def __init__(self, values: Iterable[Any]) -> None:
        object.__setattr__(self, "values", _numbers(values, "cost", may_be_empty=True))

    def __call__(self, load: int) -> Fraction:
        return super().__call__(load) if self.values else Fraction(0)

    def _document(self) -> Any:
        return [json_of(value) for value in self.values]


@dataclass(frozen=True, init=False)
class Polynomial(Cost):
    """a0 + a1·x + a2·x² + … at load x."""

    coefficients: tuple[Fraction, ...]

    def __init__(self, coefficients: Iterable[Any]) -> None:
        object.__setattr__(self, "coefficients", _coefficients(coefficients, "polynomial"))

    @cached_property
    def _scaled(self) -> tuple[list[int], int]:
        scale = lcm(*(a.denominator for a in self.coefficients))
        return [a.numerator * (scale // a.denominator) for a in self.coefficients], scale

    def __call__(self, load: int) -> Fraction:
        integers, scale = self._scaled
        return Fraction(horner(integers, int(load)), scale)

    def _document(self) -> Any:
        return {"polynomial": [json_of(a) for a in self.coefficients]}


@dataclass(frozen=True, init=False)
class Power(Cost):
    """base + factor·(x / scale)^exponent at load x, with the second term rounded down to 9 decimals.

    The exponent may be a fraction, as in a road's delay curve. The cost never falls.
    """

    base: Fraction
    factor: Fraction
    scale: Fraction
    exponent: Fraction
    _terms: tuple[tuple[Fraction, int], ...] = field(repr=False)
    """A cost that we derive sums multiples, all of one sign, of the second term at x + some shifts."""

    def __init__(self, *, base: Any = 0, factor: Any = 1, scale: Any = 1, exponent: Any) -> None:
        for key, value in zip(POWER_KEYS, (base, factor, scale, exponent), strict=True):
            object.__setattr__(self, key, number := cost_number(value, f"power.{key}"))
            if key == "base":
                continue
            exact(number, f"power.{key}", MAX_POWER_DIGITS)
            if number < 0 or (not number and key != "factor"):
                least = "from 0 up" if key == "factor" else "above 0"
                raise GameError(f"power.{key} is {shown(value)}. Write a number {least}.")
        if self.exponent > MAX_DEGREE:
            raise GameError(f"power.exponent is {shown(exponent)}. Write at most {MAX_DEGREE}.")
        object.__setattr__(self, "_terms", ((Fraction(1), 0),))

    @cached_property
    def _scaled(self) -> tuple[FlooredPower, int, list[tuple[int, int]], int]:
        """The second term in grains, and the base and the terms' multiples over their denominator."""
        base, *multiples = numbers = numbers_of(self)
        scale = lcm(*(number.denominator for number in numbers))
        terms = [
            (int(times * scale), shift) for times, (_, shift) in zip(multiples, self._terms, strict=True)
        ]
        return FlooredPower(self.factor / GRAIN, self.scale, self.exponent), int(base * scale), terms, scale

    def __call__(self, load: int) -> Fraction:
        grains, total, terms, scale = self._scaled
        for times, shift in terms:
            total += times * grains(max(0, int(load) + shift))
        return Fraction(total, scale)

    def __getstate__(self) -> dict[str, Any]:
        """A copy that is then altered must not keep what was cached."""
        return {key: value for key, value in vars(self).items() if key != "_scaled"}

    def _document(self) -> Any:
        return {"power": {key: json_of(getattr(self, key)) for key in POWER_KEYS}}


@dataclass(frozen=True)
class Function(Cost):
    """A Python function of the load. A game replaces it by a table of the possible loads."""

    function: Callable[[int], Any]

    def __call__(self, load: int) -> Fraction:
        return exact(self.function(load), f"The cost at load {load}")

    def _document(self) -> Any:
        raise AssertionError("A game holds no function.")

    def tabulated(self, greatest: int, place: str) -> Table:
        """The costs at the loads 1 to `greatest`."""
        values, numbers = [], []
        for load in range(1, greatest + 1):
            try:
                values.append(self.function(load))
            except Exception as error:
                raise GameError(
                    f"{place} fails at load {load} ({type(error).__name__}: {error}). The load can reach "
                    f"{greatest}, the leader included. Define it up to there, or lower the capacity."
                ) from error
            numbers.append(cost_number(values[-1], f"{place} at load {load}"))
        warn_of_coarse_floats(values, place)
        return Table(numbers)


def cost_number(value: Any, place: str, closing: str = _CLOSING) -> Fraction:
    """Read one number of a cost. Whoever writes infinity wants to forbid something: `closing` says how."""
    try:
        return exact(value, place)
    except GameError:
        if is_infinite(value):
            raise GameError(f"{place} is {shown(str(value))}, not a finite number. {closing}") from None
        raise


def derived_cost(form: type[Form], numbers: Iterable[Fraction | int]) -> Form:
    """Steps or a polynomial that we have computed ourselves, so that the limits on input do not apply."""
    cost = object.__new__(form)
    object.__setattr__(
        cost, "coefficients" if form is Polynomial else "values", tuple(map(Fraction, numbers))
    )
    return cost


def as_cost(value: Any, place: str) -> Cost:
    """Read any of the cost forms, as a file or a Python caller gives it."""
    if isinstance(value, Cost):
        return value
    if isinstance(value, Mapping):
        form = expect_object(value, place, optional=FORM_KEYS)
        if len(form) != 1:
            raise GameError(f'{place} needs exactly one key. Write "steps", "polynomial" or "power".')
        if "power" in form:
            numbers = expect_object(form["power"], f"{place}.power", ["exponent"], POWER_KEYS)
        with within(place):
            if "power" in form:
                return Power(**numbers)
            return Steps(form["steps"]) if "steps" in form else Polynomial(form["polynomial"])
    if power_series(value) is not None:
        with within(place):
            return Polynomial(value)
    if is_function(value):
        return Function(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0:
        try:
            return Table(value)
        except GameError as error:
            raise GameError(place + str(error).removeprefix("cost")) from None
    return Constant(cost_number(value, place))


def numbers_of(cost: Cost) -> tuple[Fraction, ...]:
    """The numbers that define a cost. Their common denominator serves every load."""
    if isinstance(cost, Polynomial):
        return cost.coefficients
    if isinstance(cost, Power):
        return cost.base, *(times * GRAIN for times, _ in cost._terms)
    return cost.values if isinstance(cost, Steps) else (cost(1),)


def is_formula(cost: Cost) -> bool:
    """Whether the cost may change at every load, however great. Any other lists its values."""
    return isinstance(cost, Polynomial | Power)


def roughness(cost: Cost) -> Fraction:
    """How far rounding takes a power from its convex or concave curve. Other costs are not rounded."""
    return sum(map(abs, numbers_of(cost)[1:]), Fraction(0)) if isinstance(cost, Power) else Fraction(0)


def turning_loads(cost: Cost, low: int, high: int) -> Sequence[int]:
    """Loads from `low` to `high`, both included, between which the cost's steps are all of one kind.

    It rises at every step, falls at every step, or is flat. Their number does not grow with `high`, so
    extremes and monotonicity are cheap at any scale. A power is only monotone, as rounding leaves flat steps.
    """
    if isinstance(cost, Power):
        return sorted({low, high})
    if isinstance(cost, Polynomial):
        return turning_points(cost._scaled[0], low, high)
    return sorted({low, *range(low, min(high, len(numbers_of(cost))) + 1), high})


def cost_range(cost: Cost, low: int, high: int) -> tuple[Fraction, Fraction]:
    """The least and the greatest cost over the loads `low` to `high`."""
    values = [cost(load) for load in turning_loads(cost, low, high)]
    return min(values), max(values)


def is_increasing(cost: Cost, greatest_load: int, strictly: bool = False) -> bool:
    """Whether the cost never falls (or always rises) over the loads 1 to `greatest_load`."""
    if greatest_load <= 1:
        return True
    if strictly and isinstance(cost, Power):
        return min(cost(x + 1) - cost(x) for x in (1, greatest_load - 1)) > 2 * roughness(cost)
    if not isinstance(cost, Polynomial):
        values = map(cost, turning_loads(cost, 1, greatest_load))
        return all(a < b if strictly else a <= b for a, b in pairwise(values))
    rise = difference(cost._scaled[0])
    least = min(horner(rise, x) for x in turning_points(rise, 1, greatest_load - 1))
    return least > 0 if strictly else least >= 0


def _numbers(
    values: Any, place: str, may_be_empty: bool = False, numbering: Numbering = LOADS
) -> tuple[Fraction, ...]:
    items = listed_numbers(values, place, numbering)
    if not items and not may_be_empty:
        raise GameError(f"{place} is empty. Write at least one number.")
    return tuple(cost_number(item, f"{place}[{k}]") for k, item in enumerate(items))


def _coefficients(values: Any, place: str) -> tuple[Fraction, ...]:
    numbers = _numbers(power_series(values) or values, place, numbering=POWERS)
    if len(numbers) > MAX_DEGREE + 1:
        raise GameError(
            f"{place} has degree {len(numbers) - 1}, but the limit is {MAX_DEGREE}. "
            'Write the costs as a list or as {"steps": [...]}.'
        )
    return numbers
