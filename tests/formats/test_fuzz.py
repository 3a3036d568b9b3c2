import pytest
from fuzz import run_case, samples


@pytest.mark.parametrize("parser", samples())
def test_mutated_files_are_read_or_refused(parser):
    outcomes = {run_case(parser, 0, number) for number in range(40 if parser == "xlsx" else 150)}
    assert outcomes == {"read", "refused"}
