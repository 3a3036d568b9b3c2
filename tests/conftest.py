import signal

import pytest

from firstmover.methods.core import kernel_errors


@pytest.fixture(autouse=True)
def no_kernel_errs():
    """A kernel cannot raise, so this is how a failed check of an index or an overflow shows."""
    known = len(kernel_errors.RECORDED)
    yield
    kernel_errors.expect_none_after(known)


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
