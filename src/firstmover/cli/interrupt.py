"""Ctrl-C and SIGTERM stop the search, but never the printing and saving of what it found."""

import signal
import sys
import threading
import time
from types import FrameType
from typing import Any, ClassVar

_USUAL_HANDLERS = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}
_SWITCH_SECONDS = 0.0002


class Interrupt:
    """Within this context the first Ctrl-C or SIGTERM raises `KeyboardInterrupt`, and none after `hold`.

    Signals belong to the whole process, so a context inside another yields the outer one. A signal that
    the caller ignores or handles is left alone.
    """

    _outermost: ClassVar["Interrupt | None"] = None

    def __init__(self) -> None:
        self.received: int | None = None
        """The first signal."""
        self._received_at = 0.0
        self._raises = True
        self._previous: dict[int, Any] = {}
        self._switch_seconds = sys.getswitchinterval()

    def __enter__(self) -> "Interrupt":
        if threading.current_thread() is not threading.main_thread():
            return self
        if Interrupt._outermost is None:
            Interrupt._outermost = self
            for number, usual in _USUAL_HANDLERS.items():
                if signal.getsignal(number) is usual:
                    self._previous[number] = signal.signal(number, self._receive)
        return Interrupt._outermost

    def __exit__(self, *_: object) -> None:
        sys.setswitchinterval(self._switch_seconds)
        if Interrupt._outermost is self:
            Interrupt._outermost = None
            for number, handler in self._previous.items():
                signal.signal(number, handler)

    def hold(self) -> None:
        """From now on, only take note of signals, and wait little for a search that was left running."""
        self._raises = False
        sys.setswitchinterval(_SWITCH_SECONDS)  # each read or write hands that search the interpreter lock

    def ignore_from_now_on(self) -> None:
        """Leave the signals ignored when the context ends, so that none changes the exit status."""
        self._previous = dict.fromkeys(self._previous, signal.SIG_IGN)

    @property
    def pressed(self) -> bool:
        """Whether a signal has come."""
        return self.received is not None

    def waited(self) -> float:
        """Seconds since the first signal, or 0."""
        return time.monotonic() - self._received_at if self.pressed else 0.0

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if self.received is None:
            self.received, self._received_at = number, time.monotonic()
            if self._raises:
                raise KeyboardInterrupt
