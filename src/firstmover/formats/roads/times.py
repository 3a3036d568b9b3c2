"""Each link's cost at every load: its travel time, and what its toll and length are worth."""

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ...model.costs import Constant, Cost, Polynomial, Power
from ...model.errors import GameError
from ...model.limits import MAX_DEGREE, MAX_EXPONENT, MAX_SCALE_DIGITS
from ...model.numbers import rounded
from ...model.wording import counted

_DIGITS = 15
_EXACT_BITS = MAX_SCALE_DIGITS  # about a third of the game's own limit, which is in decimal digits


class Link(NamedTuple):
    """A link costs free_flow_time × (1 + b × (flow / capacity)^power) + charge, and has a toll on top."""

    number: int
    place: str
    tail: int | str
    head: int | str
    capacity: Fraction
    free_flow_time: Fraction
    b: Fraction
    power: Fraction
    charge: Fraction
    toll: Fraction


def toll_note(links: Sequence[Link], rate: Fraction) -> str:
    """What to say of tolls that were kept apart from the times."""
    if not (tolled := sum(bool(link.toll) for link in links)):
        return "No link has a toll, at the toll rate that you gave."
    return (
        f"The game's toll is {rounded(rate)} × the file's on {counted(tolled, 'link')}. "
        "It sways routes, and counts as revenue and not as time."
    )


def link_costs(links: Sequence[Link], unit: Fraction) -> tuple[list[Cost], list[str]]:
    """The costs by load, and a sentence for each approximation."""
    for link in filter(_congests, links):
        if not link.capacity:
            raise GameError(
                f"{link.place}: capacity is 0, so the time is not defined. Give a capacity, or set b to 0."
            )
        if link.power > MAX_DEGREE:
            raise GameError(f"{link.place}: power is {rounded(link.power)}. Write at most {MAX_DEGREE}.")
    fractional = [link for link in links if link.power.denominator > 1 and _congests(link)]
    costs: dict[int, Cost] = {link.number: _power(link, unit) for link in fractional}
    rounding = "On {} the power is fractional, so the delay is rounded down to 9 decimals."
    notes = [rounding.format(counted(len(costs), "link"))] if costs else []
    whole = [link for link in links if link.number not in costs]
    polynomials = [_coefficients(link, unit) for link in whole]
    scale = 1
    for denominator in {p[-1].denominator for p in polynomials}:
        if (scale := lcm(scale, denominator)).bit_length() > _EXACT_BITS:
            for p in polynomials:
                p[-1] = Fraction(Context(prec=_DIGITS).divide(*p[-1].as_integer_ratio()))
            notes.append(f"The capacities are so varied that coefficients were rounded to {_DIGITS} digits.")
            break
    for link, p in zip(whole, polynomials, strict=True):
        costs[link.number] = Polynomial(p) if len(p) > 1 else Constant(p[0])
    return [costs[link.number] for link in links], notes


def _congests(link: Link) -> bool:
    return bool(link.free_flow_time and link.b and link.power)


def _coefficients(link: Link, unit: Fraction) -> list[Fraction]:
    """The exact cost at flow unit × x, for a whole power."""
    time, power = link.free_flow_time, link.power.numerator
    if not _congests(link):
        return [time * (1 + link.b) + link.charge]
    top = _checked(link, time * link.b * (unit / link.capacity) ** power)
    return [time + link.charge, *[Fraction(0)] * (power - 1), top]


def _power(link: Link, unit: Fraction) -> Power:
    time, scale = link.free_flow_time, link.capacity / unit
    try:
        return Power(base=time + link.charge, factor=time * link.b, scale=scale, exponent=link.power)
    except GameError:
        raise _too_long(link) from None


def _checked(link: Link, number: Fraction) -> Fraction:
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > 3 * MAX_EXPONENT:
        raise _too_long(link)
    return number


def _too_long(link: Link) -> GameError:
    return GameError(
        f"{link.place}: the time has too many digits. Check the capacity, b, the power and the unit."
    )
