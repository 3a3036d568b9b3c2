"""What a certificate proves of a result."""

from fractions import Fraction

from ..model.result import NO_EQUILIBRIUM, Result
from .sentences import range_text


def certificate_sentence(result: Result, bound: Fraction, confirms: bool) -> str:
    """A bound that must be rounded is rounded down."""
    proved = f"every {result.commitment} commitment costs the leader {range_text(bound, None)}"
    if result.status == NO_EQUILIBRIUM:
        if confirms:
            return f"The certificate proves that no {result.commitment} commitment has an equilibrium."
        return f"The certificate does not prove that, but only that {proved} if it has an equilibrium."
    if not confirms:
        return f"Certified to a weaker bound than the answer's: the certificate proves only that {proved}."
    title = "Certified optimal" if bound == result.leader_cost else "The lower bound is certified"
    return f"{title}: the certificate proves that {proved}."


def certificate_sentences(result: Result) -> list[str]:
    """For a result that has just had its certificate written. With no equilibrium, that passes any cost."""
    if (bound := result.certified_bound) is None:
        return []
    confirms = bound > result.upper_bound if result.status == NO_EQUILIBRIUM else bound >= result.lower_bound
    return [certificate_sentence(result, bound, confirms)]
