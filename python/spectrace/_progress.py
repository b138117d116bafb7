"""A line on standard error that shows how far a long job has come."""

import sys
import time

# Seconds before the line first appears, and between its updates.
_DELAY = 1.0
_INTERVAL = 0.2


def is_watched() -> bool:
    """Whether standard error goes to a terminal or to a notebook, and not to a log."""
    stream = sys.stderr
    if stream is None or stream.closed:
        return False
    return stream.isatty() or type(stream).__module__.startswith("ipykernel")


class ProgressLine:
    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY
        self._width = 0

    def __call__(self, stage: str, fraction: float) -> None:
        if time.monotonic() >= self._due:
            line = f"{stage} {fraction:.0%}"
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(line))
            self._due = time.monotonic() + _INTERVAL

    def clear(self) -> None:
        if self._width > 0:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
