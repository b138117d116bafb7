"""The result of any command."""

import base64
import html
import json
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._fields import (
    Field,
    Record,
    box,
    complexes,
    curves,
    each,
    flag,
    having,
    integer,
    integers,
    optional_text,
    real,
    reals,
    text,
)
from ._job import warn
from ._library import FilePath, GnuplotMissing, Handle, call, call_for_text, encode_path, lib
from ._options import make_options
from ._records import Comparison, Counts, Grid, Level, Point, Region
from ._values import Reals

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Entry(Record):
    """One value of a sweep, with its `result`, or with None and a `remark` that says why."""

    value = Field(real)
    remark = Field(optional_text)

    @cached_property
    def result(self) -> "Result | None":
        address = lib.spt_result_entry(self._result, int(self._path.rpartition("/")[2]))
        return None if address is None else Result(Handle(address, owner=self._result))


class Sweep(Record):
    parameter = Field(text)
    entries = Field(each(Entry))

    @property
    def values(self) -> Reals:
        return np.array([entry.value for entry in self.entries])

    @property
    def results(self) -> "list[Result | None]":
        return [entry.result for entry in self.entries]


def _pair(result: Handle, path: str) -> tuple[str, str]:
    return text(result, f"{path}/0"), text(result, f"{path}/1")


class Result(Record):
    """The attributes are the fields of result.json, with arrays for its lists of numbers.

    Printing it gives the summary, and a notebook shows its figure too.
    """

    job = Field(text)
    name = Field(text)
    description = Field(optional_text)
    swept = Field(optional_text)
    notes = Field(each(text))
    proviso = Field(optional_text)
    operator = Field(text)
    options = Field(each(_pair))
    counts = Field(Counts)

    d = Field(integer)
    b = Field(integer)
    N = Field(integer)
    N_inf = Field(flag)
    offset = Field(integer)
    order = Field(integer)
    rows = Field(integer)
    step = Field(real)
    tol = Field(real)
    bound = Field(text)
    truncation = Field(text)
    method = Field(text)
    eta = Field(real)
    eta_kind = Field(text)
    delta = Field(real)
    norm = Field(real)
    region = Field(box)
    clipped = Field(flag)
    no_outer_bound = Field(flag)

    levels = Field(each(Level))
    symbol = Field(curves)
    eigenvalues = Field(complexes)
    eigenvalue_errors = Field(reals)
    section = Field(complexes)
    section_errors = Field(reals)

    # Only some commands give these.
    points = Field(each(Point))
    whole = Field(flag)
    grid = Field(having("nx", Grid))
    comparison = Field(having("rows", Comparison))
    regions = Field(each(Region))
    multiplicities = Field(integers)
    complete = Field(flag)
    near = Field(real)
    sweep = Field(having("entries", Sweep))

    @property
    def summary(self) -> str:
        """The answer, and what is proved."""
        return call_for_text(lib.spt_result_summary, self._result).rstrip()

    @property
    def details(self) -> str:
        """The method and the counts."""
        return call_for_text(lib.spt_result_details, self._result).rstrip()

    def to_json(self) -> str:
        """The text of result.json."""
        return call_for_text(lib.spt_result_json, self._result)

    def to_dict(self) -> dict[str, Any]:
        """All of result.json, as plain lists and dicts."""
        return dict(json.loads(self.to_json()))

    def save(self, folder: FilePath, **options: object) -> None:
        """Writes the folder that the command would, with gnuplot's figure.

        The keywords are the figure's options, such as format="pdf" or format="none".
        """
        figure = make_options("plot", options)
        try:
            call(lib.spt_result_save, self._result, figure, encode_path(folder))
        except GnuplotMissing as error:
            warn(str(error))

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draws on matplotlib axes, new ones by default, and returns them.

        Keywords: title, zoom=(x0, x1, y0, y1), cmap, and the switches legend, symbol and undecided.
        A swept trace makes a panel for each value, and returns the first.
        """
        from ._plot import Style, draw

        return draw(self, ax, Style(**style))

    def __repr__(self) -> str:
        return self.summary

    def __reduce__(self) -> tuple[Callable[[str], "Result"], tuple[str]]:
        return _from_json, (self.to_json(),)

    @cached_property
    def _png(self) -> bytes | None:
        from ._plot import picture

        return picture(self)

    def _repr_png_(self) -> bytes | None:
        return self._png

    def _repr_html_(self) -> str:
        words = f"<pre>{html.escape(self.summary)}</pre>"
        if self._png is None:
            return words
        data = base64.b64encode(self._png).decode("ascii")
        return f'<img alt="{html.escape(self.name)}" src="data:image/png;base64,{data}">{words}'


def read_result(folder: FilePath) -> Result:
    return Result(Handle.make(lib.spt_result_read, lib.spt_result_free, encode_path(folder)))


def _from_json(content: str) -> Result:
    with tempfile.TemporaryDirectory(prefix="spectrace-") as folder:
        Path(folder, "result.json").write_text(content, encoding="utf-8")
        return read_result(folder)
