"""One run of HiGHS in this process. As a main module, it serves one run to the process that started it."""

import math
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from .highs_program import HighsFailure, HighsProgram, HighsReport, Settings


def run(program: HighsProgram, settings: Settings, listen: Callable[[HighsReport], None]) -> HighsReport:
    """Solve `program`, passing on each incumbent and the running bound. `listen` may raise to stop it."""
    highs = loaded(program, settings)
    binary = np.asarray(program.binary, dtype=bool)
    raised: list[BaseException] = []

    def ones(values: Any) -> frozenset[int]:
        return frozenset(np.flatnonzero(binary & (np.asarray(values) > 0.5)).tolist())

    def tell(report: HighsReport) -> None:
        try:
            if not raised:
                listen(report)
        except BaseException as error:  # it must not unwind through HiGHS
            raised.append(error)

    def poll(event: Any) -> None:
        tell(HighsReport(event.data_out.mip_dual_bound))
        event.interrupt(bool(raised))

    highs.cbMipImprovingSolution.subscribe(
        lambda event: tell(HighsReport(chosen=ones(event.data_out.mip_solution)))
    )
    highs.cbMipInterrupt.subscribe(poll)
    code = highs.run()
    if raised:
        raise raised[0]
    status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
    if code != highspy.HighsStatus.kError:
        if status == statuses.kOptimal:
            return HighsReport(
                highs.getInfo().mip_dual_bound, ones(highs.getSolution().col_value), final=True
            )
        if status == statuses.kInfeasible:
            return HighsReport(math.inf, final=True)
        if status == statuses.kTimeLimit:
            return HighsReport(highs.getInfo().mip_dual_bound)
    raise HighsFailure(f"it ended with the status {highs.modelStatusToString(status)!r}")


def loaded(program: HighsProgram, settings: Settings) -> highspy.Highs:
    """HiGHS with both gaps at zero. Even a warning is refused, since it means that entries were dropped."""
    highs = highspy.Highs()
    options: dict[str, Any] = {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "time_limit": float(settings.seconds),
        "threads": settings.threads,
        "random_seed": settings.seed,
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise HighsFailure(f"it refused the option {name} = {value}")
    width = len(program.cost)
    code = highs.passModel(
        width,
        len(program.lower),
        len(program.values),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        np.asarray(program.cost),
        np.zeros(width),
        np.ones(width),
        np.asarray(program.lower),
        np.asarray(program.upper),
        np.asarray(program.starts),
        np.asarray(program.columns),
        np.asarray(program.values),
        np.asarray(program.binary),
    )
    if code != highspy.HighsStatus.kOk:
        raise HighsFailure("it would not take the model unchanged")
    return highs


def _serve() -> None:
    """Read a program from standard input, and write reports until it is solved or the input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever HiGHS prints stays out of the channel
    program, settings = pickle.load(sys.stdin.buffer)
    lifeline = os.dup(0)
    with open(os.devnull) as nothing:  # on Windows, an import hangs while a thread reads standard input
        os.dup2(nothing.fileno(), 0)
    threading.Thread(target=_die_with_parent, args=[lifeline], daemon=True).start()
    last: object = None

    def send(message: HighsReport | HighsFailure) -> None:
        nonlocal last
        if message != last:
            last = message
            channel.write(pickle.dumps(message))
            channel.flush()

    try:
        send(run(program, settings, send))
    except HighsFailure as failure:
        send(failure)
    except MemoryError:
        send(HighsFailure("it ran out of memory"))


def _die_with_parent(lifeline: int) -> None:
    """The parent holds the other end of this pipe, which closes however the parent ends."""
    os.read(lifeline, 1)
    os._exit(1)


if __name__ == "__main__":
    _serve()
