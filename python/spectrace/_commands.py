"""The commands, as functions.

Each takes an Operator, a dict of its keys, a path, an array or a sparse matrix. Its keywords are
the command's options, with `_` for `-`, and those of `run`.
"""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._fields import real
from ._job import Progress, run_job, warn
from ._library import FilePath, call, encode_path, lib
from ._operator import OperatorLike, as_operator, handle_of
from ._options import make_options
from ._result import Result, read_result
from ._values import Reals, complex_array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._explore import Explorer


def run(
    job: str,
    op: OperatorLike,
    *,
    output: FilePath | None = None,
    variable: str | None = None,
    progress: Progress = None,
    quiet: bool = False,
    **options: object,
) -> Result:
    """Runs any command by its name. Bad input raises ValueError, and notes become warnings.

    output:   a folder to save in, as the command would. A sweep or a comparison resumes from it.
    variable: the matrix to take from a file that holds several.
    progress: whether to show a line on standard error once a second has passed; by default, on a
              terminal or in a notebook. Or a function to call with the stage and the fraction.
    quiet:    the same as progress=False.
    """
    settings = make_options(job, options)
    operator = handle_of(as_operator(op, variable))
    folder = None if output is None else encode_path(output)
    fresh = folder is not None and not os.path.exists(folder)
    if folder is not None:
        call(lib.spt_folder_prepare, folder)
    try:
        result = Result(run_job(job, operator, settings, folder, False if quiet else progress))
    except BaseException:
        if folder is not None and fresh:
            with suppress(OSError):
                os.rmdir(folder)  # only if it is still empty
        raise
    if output is not None:
        result.save(output)
    for note in result.notes:
        warn(note)
    return result


def trace(op: OperatorLike, eps: ArrayLike | None = None, **options: Any) -> Result:
    """An inner and an outer set for each eps, in `levels`. The pseudospectrum lies between them."""
    return run("trace", op, eps=eps, **options)


def grid(op: OperatorLike, size: ArrayLike | None = None, **options: Any) -> Result:
    """F_l and F_u on a grid of size = (nx, ny) points, in `grid`."""
    return run("grid", op, size=size, **options)


def compare(op: OperatorLike, eps: float | None = None, **options: Any) -> Result:
    """How tight the bounds are for each pair from the lists d and N, in `comparison`."""
    return run("compare", op, eps=eps, **options)


def spectrum(op: OperatorLike, **options: Any) -> Result:
    """The essential spectrum in `symbol`, the `regions` that it fills, and the `eigenvalues`."""
    return run("spectrum", op, **options)


def eval(op: OperatorLike, at: ArrayLike, **options: Any) -> Result:
    """Bounds on the resolvent's norm, and the Fredholm index, at each of `points`."""
    return run("eval", op, at=at, **options)


def mode(op: OperatorLike, at: ArrayLike, **options: Any) -> Result:
    """The unit vector with the least residual at each point, in `points[k].mode`."""
    return run("mode", op, at=at, **options)


def profile(op: OperatorLike, at: ArrayLike, **options: Any) -> Result:
    """Each window's least singular value at each point, in `points[k].profile`."""
    return run("profile", op, at=at, **options)


def info(op: OperatorLike, **options: Any) -> Result:
    """The d, N, eta, delta and region that a trace would use."""
    return run("info", op, **options)


def resolvent_norm(op: OperatorLike, z: ArrayLike, **options: Any) -> tuple[Reals, Reals]:
    """A lower and an upper bound on ||(A - z)^-1||, as arrays of the shape of z.

    The keywords are those of `eval`. A sweep adds a first axis, with NaN for a refused value.
    """
    points = complex_array(z, "z")
    if points.size == 0:
        return np.empty(points.shape), np.empty(points.shape)

    def ends(result: Result | None, end: int) -> Reals:
        if result is None:
            return np.full(points.shape, np.nan)
        if result.job == "sweep":
            return np.array([ends(entry, end) for entry in result.sweep.results])
        paths = (f"points/{index}/resolvent_norm/{end}" for index in range(points.size))
        return np.array([real(result._result, path) for path in paths]).reshape(points.shape)

    result = eval(op, points, **options)
    return ends(result, 0), ends(result, 1)


def load(folder: FilePath) -> Result:
    """Reads a stored result, from its folder or from the result.json in it."""
    path = Path(folder)
    return read_result(path.parent if path.name == "result.json" and path.is_file() else path)


def plot(result: Result | FilePath, ax: "Axes | None" = None, **style: Any) -> "Axes":
    """Draws a result, or the one stored in a folder, as Result.plot does."""
    if not isinstance(result, (Result, str, os.PathLike)):
        raise ValueError("plot takes a result or its folder; get one from trace(op)")
    return (result if isinstance(result, Result) else load(result)).plot(ax, **style)


def explore(op: OperatorLike, eps: ArrayLike | None = None, **options: Any) -> "Explorer":
    """Opens a figure in which zooming traces again, and a click shows the mode at that point.

    The keywords are those of `trace`. In a notebook, run `%matplotlib widget` first.
    """
    from ._explore import Explorer

    explorer = Explorer(as_operator(op, options.pop("variable", None)), eps, options)
    explorer.show()
    return explorer
