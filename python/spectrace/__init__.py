"""Pseudospectra of infinite matrices, with error bounds.

>>> import spectrace as st
>>> op = st.Operator(symbol="t + 0.25/t", domain="half-line")
>>> result = st.trace(op, eps=[0.1, 0.01])
>>> axes = result.plot()

Each command of the program `spectrace` is a function here, and takes its options as keywords.
"""

from ._commands import (
    compare,
    eval,
    explore,
    grid,
    info,
    load,
    mode,
    plot,
    profile,
    resolvent_norm,
    run,
    spectrum,
    trace,
)
from ._job import SpectraceWarning
from ._library import version as _version
from ._operator import Operator
from ._result import Result

__version__ = _version()

__all__ = [
    "Operator",
    "Result",
    "SpectraceWarning",
    "compare",
    "eval",
    "explore",
    "grid",
    "info",
    "load",
    "mode",
    "plot",
    "profile",
    "resolvent_norm",
    "run",
    "spectrum",
    "trace",
]
