"""Ctrl-C stops the search, but never the printing and saving of what it found."""

import signal
import threading
import time
from types import FrameType
from typing import Any, Self


class Interrupt:
    """Within this context only the first Ctrl-C raises `KeyboardInterrupt`, and none after `hold`."""

    def __init__(self) -> None:
        self._pressed_at: float | None = None
        self._raises = True
        self._previous: Any = None

    def __enter__(self) -> Self:
        on_main_thread = threading.current_thread() is threading.main_thread()
        if on_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            self._previous = signal.signal(signal.SIGINT, self._receive)
        return self

    def __exit__(self, *_: object) -> None:
        if self._previous is not None:
            signal.signal(signal.SIGINT, self._previous)

    def hold(self) -> None:
        """From now on, only take note of Ctrl-C."""
        self._raises = False

    @property
    def pressed(self) -> bool:
        """Whether the user has pressed Ctrl-C."""
        return self._pressed_at is not None

    def waited(self) -> float:
        """Seconds since the first Ctrl-C, or 0."""
        return 0.0 if self._pressed_at is None else time.monotonic() - self._pressed_at

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if self._pressed_at is None:
            self._pressed_at = time.monotonic()
            if self._raises:
                raise KeyboardInterrupt
