"""An error inside a kernel fails the search, since the kernel's caller may have read it as "refuted"."""

from array import array

import pytest
from support import new_search, random_game

from firstmover import Steps, solve
from firstmover.methods.core import kernel_errors
from firstmover.methods.floor.assignment.balancer import Balancer
from firstmover.methods.floor.assignment.bundle import Bundle
from firstmover.methods.floor.assignment.curves import Curves
from firstmover.methods.special import enumeration


@pytest.fixture(autouse=True)
def forgotten_afterwards():
    known = len(kernel_errors.RECORDED)
    yield
    del kernel_errors.RECORDED[known:]


def divide_by_zero_in_a_kernel():
    """A move is weighed by the size of its class, and this class claims to be empty."""
    balancer = Balancer(Curves([Steps([9]), Steps([1])], [5, 5], lambda: None), array("d", [9, 9]), 1, 0)
    bundle = Bundle([0], -1, 0, 1, array("i", [-1]), array("d", [0]))
    bundle.place([{(0,): 1, (1,): 0}])
    balancer.refresh()
    balancer.balance(bundle)


def test_no_bound_is_kept_after_an_error(capfd):
    _, search = new_search(random_game(0))
    floor = search.lower
    divide_by_zero_in_a_kernel()
    for step in (lambda: search.raise_bound(floor + 1), search.prove_optimal, search.checkpoint):
        with pytest.raises(kernel_errors.KernelError, match=r"ZeroDivisionError in .*_balance_class"):
            step()
    assert search.lower == floor
    assert capfd.readouterr() == ("", "")


def test_the_question_fails_and_the_next_one_does_not(monkeypatch):
    with monkeypatch.context() as patches, pytest.raises(kernel_errors.KernelError):
        patches.setattr(enumeration, "run", lambda *_: divide_by_zero_in_a_kernel())
        solve(random_game(0), method="enumerate")
    assert solve(random_game(0), method="enumerate").status == "optimal"
