"""Runs a job on a thread of its own, so that the caller's thread can take Ctrl-C at once."""

import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from types import FrameType

from ._blas import one_blas_thread
from ._library import Handle, ProgressFunction, decode, encode, lib
from ._progress import ProgressLine, is_watched

Watcher = Callable[[str, float], object]
Progress = Watcher | bool | None

# Seconds between looks at signals that reached another thread, or were simulated.
_POLL = 0.1
# Seconds to wait for a cancelled job. One that is inside a long LAPACK call is left to end alone.
_GRACE = 1.0


class SpectraceWarning(UserWarning):
    """A note of the C library: a bound is weaker than asked, or the input may be mistaken."""


def warn(note: str) -> None:
    """Attributes the warning to the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(note, SpectraceWarning, stacklevel=level)


class _Job(threading.Thread):
    """Holds all that the C library is using, even after the caller has gone."""

    def __init__(self, name: str, op: Handle, options: Handle, folder: bytes | None) -> None:
        super().__init__(name=f"spectrace {name}")
        self._arguments = encode(name), op, options, folder
        self._options = options
        self.cancelled = False
        # The stage and the fraction, any number of times; then the result or the failure.
        self.events: SimpleQueue[tuple[str, float] | Handle | Exception] = SimpleQueue()

    def _report(self, stage: bytes | None, fraction: float, _user: int | None) -> bool:
        self.events.put((decode(stage or b""), fraction))
        return self.cancelled

    def run(self) -> None:
        callback = ProgressFunction(self._report)
        lib.spt_options_on_progress(self._options, callback, None)
        try:
            with one_blas_thread():
                result = Handle.make(lib.spt_run, lib.spt_result_free, *self._arguments)
            self.events.put(result)
        except Exception as error:
            self.events.put(error)

    def wait(self, watcher: Watcher | None) -> Handle:
        latest: tuple[str, float] | None = None
        while True:
            with suppress(Empty):
                event = self.events.get(timeout=_POLL)
                if isinstance(event, Handle):
                    return event
                if isinstance(event, Exception):
                    raise event
                latest = event
            if watcher is not None and latest is not None:
                watcher(*latest)


def run_job(
    name: str, op: Handle, options: Handle, folder: bytes | None, progress: Progress
) -> Handle:
    """spt_run. Ctrl-C, or an exception from `progress`, cancels it and is passed on."""
    line = ProgressLine()
    watcher: Watcher | None
    if callable(progress):
        watcher = progress
    else:
        watcher = line if progress or (progress is None and is_watched()) else None
    job = _Job(name, op, options, folder)
    try:
        job.start()
        return job.wait(watcher)
    finally:
        job.cancelled = True
        if job.is_alive():
            job.join(_GRACE)
        line.clear()
